import type { Random } from "../../../math/random.ts";
import type { Bitstream } from "../bitstream.ts";
import { FRAME } from "./filterbank.ts";
import { readSymbol } from "./huffman.ts";
import { readShaping, type ShapingFilter } from "./noise-shaping.ts";
import { CODEBOOKS } from "./tables.ts";
import { eachBand, readWindows, type Windows } from "./windows.ts";

/** Codebooks past the spectral ones say how a band is made up instead. */
const SILENT = 0;
const ESCAPED = 11;
const RESERVED = 12;
const NOISE = 13;
const OUT_OF_PHASE = 14;
const IN_PHASE = 15;

/** One channel of one frame. */
export interface Spectrum {
  windows: Windows;
  codebooks: number[];
  gains: number[];
  lines: Float64Array;
  shaping: ShapingFilter[];
}

/** The standard's individual_channel_stream. */
export function readSpectrum(bits: Bitstream, rateIndex: number, noise: Random, common?: Windows): Spectrum {
  const globalGain = bits.read(8);
  const windows = common ?? readWindows(bits, rateIndex);
  const codebooks = readSections(bits, windows);
  const gains = readGains(bits, codebooks, globalGain);
  const pulses = bits.bit() ? readPulses(bits, windows) : [];
  const shaping = bits.bit() ? readShaping(bits, windows) : [];
  if (bits.bit()) throw new Error("AAC-LC has no gain control");

  const lines = new Float64Array(FRAME);
  eachBand(windows, (band, from, to) => {
    if (codebooks[band] !== SILENT && codebooks[band] <= ESCAPED) readLines(bits, codebooks[band], lines, from, to);
  });
  for (const [line, amplitude] of pulses) lines[line] += lines[line] > 0 ? amplitude : -amplitude;
  eachBand(windows, (band, from, to) => {
    if (codebooks[band] === NOISE) fillWithNoise(lines.subarray(from, to), gains[band], noise);
    else for (let i = from; i < to; i++) lines[i] *= gains[band] * CUBE_ROOTS[Math.abs(lines[i]) | 0];
  });
  return { windows, codebooks, gains, lines, shaping };
}

/** A quantised line q stands for q · |q|^(1/3). The largest is 8,191 and four pulses. */
const CUBE_ROOTS = Float64Array.from({ length: 8192 + 60 }, (_, i) => Math.cbrt(i));

/** The standard's channel_pair_element, with mid/side and intensity coding undone. */
export function readPair(bits: Bitstream, rateIndex: number, noise: Random): Spectrum[] {
  if (!bits.bit()) return [readSpectrum(bits, rateIndex, noise), readSpectrum(bits, rateIndex, noise)];
  const windows = readWindows(bits, rateIndex);
  const mode = bits.read(2);
  const midSide = Array.from({ length: windows.groups.length * windows.bands }, () => (mode === 1 ? bits.bit() : mode));
  const left = readSpectrum(bits, rateIndex, noise, windows);
  const right = readSpectrum(bits, rateIndex, noise, windows);
  eachBand(windows, (band, from, to) => {
    const codebook = right.codebooks[band];
    if (codebook >= OUT_OF_PHASE) {
      const gain = (codebook === IN_PHASE) === (midSide[band] === 1) ? -right.gains[band] : right.gains[band];
      for (let i = from; i < to; i++) right.lines[i] = gain * left.lines[i];
    } else if (midSide[band] && codebook !== NOISE && left.codebooks[band] !== NOISE) {
      for (let i = from; i < to; i++) {
        const side = right.lines[i];
        right.lines[i] = left.lines[i] - side;
        left.lines[i] += side;
      }
    }
  });
  return [left, right];
}

function readSections(bits: Bitstream, { short, groups, bands }: Windows): number[] {
  const width = short ? 3 : 5;
  const more = 2 ** width - 1;
  const codebooks: number[] = [];
  for (let end = bands, group = 0; group < groups.length; group++, end += bands) {
    while (codebooks.length < end) {
      const codebook = bits.read(4);
      for (let length = more; length === more; ) {
        length = bits.read(width);
        if (codebook === RESERVED || codebooks.length + length > end) throw new Error("an AAC section is damaged");
        for (let i = 0; i < length; i++) codebooks.push(codebook);
      }
    }
  }
  return codebooks;
}

/** Scale factors, noise energies and stereo positions are three running sums, in steps of 1.5 dB. */
function readGains(bits: Bitstream, codebooks: number[], globalGain: number): number[] {
  const step = (): number => readSymbol(bits, 0) - CODEBOOKS[0].offset;
  let scale = globalGain - 100;
  let position = 0;
  let energy: number | undefined;
  return codebooks.map((codebook) => {
    if (codebook === SILENT) return 0;
    if (codebook === NOISE) {
      energy = energy === undefined ? globalGain - 90 + bits.read(9) - 256 : energy + step();
      return 2 ** (energy / 4);
    }
    if (codebook >= OUT_OF_PHASE) {
      position += step();
      return 2 ** (-position / 4);
    }
    scale += step();
    return 2 ** (scale / 4);
  });
}

function readPulses(bits: Bitstream, { short, edges }: Windows): [line: number, amplitude: number][] {
  const count = bits.read(2) + 1;
  let line = edges[bits.read(6)];
  return Array.from({ length: count }, () => {
    line += bits.read(5);
    if (short || !(line < FRAME)) throw new Error("an AAC pulse is out of range");
    return [line, bits.read(4)];
  });
}

function readLines(bits: Bitstream, codebook: number, lines: Float64Array, from: number, to: number): void {
  const { values, radix, offset } = CODEBOOKS[codebook];
  for (let at = from; at < to; at += values) {
    for (let i = at + values - 1, symbol = readSymbol(bits, codebook); i >= at; i--, symbol = (symbol / radix) | 0) {
      lines[i] = (symbol % radix) - offset;
    }
    if (offset > 0) continue;
    for (let i = at; i < at + values; i++) if (lines[i] !== 0 && bits.bit()) lines[i] = -lines[i];
    if (codebook !== ESCAPED) continue;
    for (let i = at; i < at + values; i++) {
      if (Math.abs(lines[i]) !== 16) continue;
      let width = 4;
      while (bits.bit()) if (++width > 12) throw new Error("an AAC escape is too long");
      lines[i] = Math.sign(lines[i]) * ((1 << width) + bits.read(width));
    }
  }
}

function fillWithNoise(lines: Float64Array, gain: number, noise: Random): void {
  let energy = 0;
  for (let i = 0; i < lines.length; i++) {
    lines[i] = noise.uniform(-1, 1);
    energy += lines[i] * lines[i];
  }
  for (let i = 0; i < lines.length; i++) lines[i] *= gain / Math.sqrt(energy);
}
