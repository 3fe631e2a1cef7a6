export const RATE = 16_000;
export const MEL = {
  sampleRate: RATE,
  frameLength: 400,
  frameShift: 160,
  bands: 72,
  lowFrequency: 60,
  highFrequency: 0,
  preemphasis: 0.97,
};

const mel = (hertz: number): number => Math.log1p(hertz / 700);

/** How far up the spectrogram a frequency lies, from 0 to 1. Band b is centred b + 1 steps above the lowest frequency. */
export function heightOf(hertz: number): number {
  const share = (mel(hertz) - mel(MEL.lowFrequency)) / (mel(RATE / 2) - mel(MEL.lowFrequency));
  return (share * (MEL.bands + 1) - 0.5) / MEL.bands;
}
