import type { Span } from "./endpoints.ts";
import type { Band, Levels } from "./levels.ts";

/** Frames within this many dB of the floor hold nothing but background. */
const BACKGROUND = 5;
/** With fewer frames of background, the quietest sound may as well be a consonant. */
const MIN_BACKGROUND_FRAMES = 25;
const PROBES = 12;
const PROBE_TAPS = 33;

/** Speech over background in dB, in whichever band is clearer. Infinite when no background can be heard alone. */
export function signalToNoise({ low, high }: Levels, speech: Span): number {
  return Math.max(bandSignalToNoise(low, speech), bandSignalToNoise(high, speech));
}

function bandSignalToNoise({ level, floor }: Band, { start, end }: Span): number {
  let least = Number.POSITIVE_INFINITY;
  let power = 0;
  for (let i = start; i < end; i++) {
    least = Math.min(least, floor[i]);
    power += Math.exp(level[i] * (Math.LN10 / 10));
  }
  let count = 0;
  let noise = 0;
  for (let i = 0; i < level.length; i++) {
    if (level[i] < least || level[i] > least + BACKGROUND) continue;
    noise += level[i];
    count++;
  }
  if (count < MIN_BACKGROUND_FRAMES) return Number.POSITIVE_INFINITY;
  return 10 * Math.log10(power / (end - start)) - noise / count;
}

/** The share of samples that sit at the top or bottom of the waveform, at whatever gain it has now. */
export function clippedShare(samples: Float32Array): number {
  // A sample of the samples is enough for a share. The stride is prime so as not to lock on to a pitch.
  const stride = 7;
  let top = 0;
  let bottom = 0;
  for (let i = 0; i < samples.length; i += stride) {
    const value = samples[i];
    if (value > top) top = value;
    if (value < bottom) bottom = value;
  }
  // Lossy codecs overshoot a flat top.
  top = 0.98 * Math.min(top, 1);
  bottom = 0.98 * Math.max(bottom, -1);
  let clipped = 0;
  for (let i = 0; i < samples.length; i += stride) if (samples[i] > top || samples[i] < bottom) clipped++;
  return (clipped * stride) / samples.length;
}

/** The power above a telephone's band over all the power, in dB, in the most hissing frames of the speech. */
export function trebleShare(samples: Float32Array, sampleRate: number, { high, hop }: Levels, speech: Span): number {
  const filter = highPass(5000 / sampleRate);
  const stride = Math.ceil((speech.end - speech.start) / PROBES);
  let treble = 0;
  let total = 0;
  for (let from = speech.start; from < speech.end; from += stride) {
    let frame = from;
    for (let i = from; i < Math.min(from + stride, speech.end); i++) if (high.level[i] > high.level[frame]) frame = i;
    for (let i = frame * hop; i < (frame + 1) * hop && i + PROBE_TAPS <= samples.length; i += 7) {
      let value = 0;
      for (let k = 0; k < PROBE_TAPS; k++) value += filter[k] * samples[i + k];
      treble += value * value;
      total += (samples[i + 1] - samples[i]) ** 2;
    }
  }
  return 10 * Math.log10(treble / total);
}

/** A Blackman-windowed sinc. `cutoff` is in cycles a sample. */
function highPass(cutoff: number): Float64Array {
  const half = (PROBE_TAPS - 1) / 2;
  const filter = new Float64Array(PROBE_TAPS);
  filter[half] = 1 - 2 * cutoff;
  for (let k = 1; k <= half; k++) {
    const cosine = Math.cos((Math.PI * k) / (half + 1));
    const window = 0.34 + 0.5 * cosine + 0.16 * cosine * cosine;
    filter[half - k] = filter[half + k] = (-window * Math.sin(2 * Math.PI * cutoff * k)) / (Math.PI * k);
  }
  return filter;
}
