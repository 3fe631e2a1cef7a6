// AAC-LC (ISO/IEC 14496-3). Ours, because the decoders on npm are GPL, unmaintained or the whole of FFmpeg.
import { Random } from "../../../math/random.ts";
import { MAX_CHANNELS, unsupported } from "../../limits.ts";
import type { Output } from "../../output.ts";
import type { Track } from "../../track.ts";
import { Bitstream } from "../bitstream.ts";
import { Filterbank, FRAME } from "./filterbank.ts";
import { applyShaping } from "./noise-shaping.ts";
import { readPair, readSpectrum, type Spectrum } from "./spectrum.ts";
import { BAND_TABLES } from "./tables.ts";

const LOW_COMPLEXITY = 2;
/** HE-AAC v1 and v2 wrap an AAC-LC core at half the rate, which holds the band of speech. The rest is skipped. */
const HIGH_EFFICIENCY = [5, 29];
const EXPLICIT_RATE = 15;

const SINGLE = 0;
const PAIR = 1;
const LOW_FREQUENCY = 3;
const DATA = 4;
const PROGRAM = 5;
const FILL = 6;
const END = 7;

export function decodeTrack(track: Track, output: Output): void {
  const rateIndex = readConfig(new Bitstream(track.setup[0]), output.name);
  const { sampleRate } = BAND_TABLES[rateIndex];
  // Every encoder delays by a frame at least.
  track.delay ??= FRAME / sampleRate;
  const noise = new Random(0);
  let filterbanks: Filterbank[] = [];
  for (const packet of output.packetsOf(track)) {
    const spectra = tryReadFrame(new Bitstream(packet), rateIndex, noise);
    if (filterbanks.length === 0) filterbanks = spectra.map(() => new Filterbank());
    if (spectra.length === 0 || spectra.length !== filterbanks.length) {
      output.lose(FRAME);
      continue;
    }
    const block = spectra.map(({ lines, shaping, windows }, channel) => {
      for (const filter of shaping) applyShaping(lines, filter);
      return filterbanks[channel].synthesise(lines, windows.sequence, windows.shape);
    });
    output.add(block, sampleRate);
  }
}

/** The sampling frequency index of an AudioSpecificConfig. */
function readConfig(bits: Bitstream, name: string): number {
  let profile = bits.read(5);
  const rateIndex = bits.read(4);
  bits.skip(4);
  if (HIGH_EFFICIENCY.includes(profile)) {
    if (bits.read(4) === EXPLICIT_RATE) bits.skip(24);
    profile = bits.read(5);
  }
  const shortFrames = bits.bit();
  if (profile !== LOW_COMPLEXITY || rateIndex >= BAND_TABLES.length || shortFrames) {
    throw unsupported(name, "holds a kind of AAC other than AAC-LC and HE-AAC");
  }
  return rateIndex;
}

/** The channels of a raw_data_block, or none when it is damaged. */
function tryReadFrame(bits: Bitstream, rateIndex: number, noise: Random): Spectrum[] {
  const spectra: Spectrum[] = [];
  try {
    for (let element = bits.read(3); element !== END; element = bits.read(3)) {
      // Every element starts with four bits: a length for fill, and a tag for the others.
      const count = bits.read(4);
      if (element === SINGLE || element === LOW_FREQUENCY) spectra.push(readSpectrum(bits, rateIndex, noise));
      else if (element === PAIR) spectra.push(...readPair(bits, rateIndex, noise));
      else if (element === FILL) bits.skip(8 * (count === 15 ? 14 + bits.read(8) : count));
      else if (element === DATA) skipData(bits);
      else if (element === PROGRAM) skipProgram(bits);
      else return [];
      if (spectra.length > MAX_CHANNELS) return [];
    }
  } catch {
    return [];
  }
  return spectra;
}

function skipData(bits: Bitstream): void {
  const aligned = bits.bit();
  let length = bits.read(8);
  if (length === 255) length += bits.read(8);
  if (aligned) bits.alignToByte();
  bits.skip(8 * length);
}

/** Which speaker each channel feeds does not matter to a mix. */
function skipProgram(bits: Bitstream): void {
  bits.skip(6);
  const fullRange = bits.read(4) + bits.read(4) + bits.read(4);
  const tagsOnly = bits.read(2) + bits.read(3);
  const coupled = bits.read(4);
  for (const mixdown of [4, 4, 3]) if (bits.bit()) bits.skip(mixdown);
  bits.skip(5 * (fullRange + coupled) + 4 * tagsOnly);
  bits.alignToByte();
  bits.skip(8 * bits.read(8));
}
