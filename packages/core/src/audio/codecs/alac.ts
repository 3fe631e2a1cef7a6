// Apple Lossless: adaptive Rice codes of the error of an adaptive linear predictor. Ours, as npm's decoder is unmaintained.
import { bigEndian } from "../bytes.ts";
import { checkLayout, undecodable } from "../limits.ts";
import type { Block } from "../mix.ts";
import type { Output } from "../output.ts";
import type { Track } from "../track.ts";
import { Bitstream } from "./bitstream.ts";

interface Config {
  frameLength: number;
  depth: number;
  historyRate: number;
  firstHistory: number;
  maxRiceBits: number;
  channels: number;
}

const [SINGLE, PAIR, LOW_FREQUENCY] = [0, 1, 3];
/** Encoders write 4,096. */
const MAX_FRAME_LENGTH = 16_384;
/** The order that stands for plain differences. */
const DIFFERENCES = 31;

const log2 = (value: number): number => 31 - Math.clz32(value | 1);
const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

function wide(bits: Bitstream, width: number): number {
  if (width === 0) return 0;
  return width <= 16 ? bits.read(width) : bits.read(width - 16) * 65_536 + bits.read(16);
}

/** A quotient by 2^k - 1 in unary, then the remainder. Nine ones escape to a plain number. */
function readRice(bits: Bitstream, k: number, width: number): number {
  let quotient = 0;
  while (quotient < 9 && bits.bit()) quotient++;
  if (quotient === 9) return wide(bits, width);
  if (k <= 1) return quotient;
  const high = wide(bits, k - 1);
  return quotient * (2 ** k - 1) + (high === 0 ? 0 : 2 * high + bits.read(1) - 1);
}

function readErrors(bits: Bitstream, config: Config, rate: number, width: number, out: Int32Array): void {
  let history = config.firstHistory;
  // What follows a run of zeros is not zero, and is written one less.
  let afterZeros = 0;
  for (let i = 0; i < out.length; i++) {
    const code = readRice(bits, Math.min(log2((history >> 9) + 3), config.maxRiceBits), width) + afterZeros;
    out[i] = (code >>> 1) ^ -(code & 1);
    history = code > 0xffff ? 0xffff : history + code * rate - (Math.imul(history, rate) >>> 9);
    afterZeros = 0;
    if (history >= 128 || i + 1 === out.length) continue;
    const zeros = readRice(bits, Math.min(7 - log2(history) + ((history + 16) >> 6), config.maxRiceBits), 16);
    i += zeros;
    afterZeros = zeros <= 0xffff ? 1 : 0;
    history = 0;
  }
}

function accumulate(values: Int32Array, end: number, width: number): void {
  for (let i = 1; i < Math.min(end, values.length); i++) values[i] = signed(values[i - 1] + values[i], width);
}

/** Turns errors into samples in place. After each, the weights take a step against the error's sign. */
function predict(values: Int32Array, weights: Int16Array, shift: number, width: number): void {
  const order = weights.length;
  if (order === 0) return;
  accumulate(values, order === DIFFERENCES ? values.length : order + 1, width);
  for (let i = order + 1; order !== DIFFERENCES && i < values.length; i++) {
    const base = values[i - order - 1];
    let sum = (1 << shift) >> 1;
    for (let j = 0; j < order; j++) sum = (sum + Math.imul(weights[j], values[i - 1 - j] - base)) | 0;
    let error = values[i];
    values[i] = signed((sum >> shift) + base + error, width);
    const sign = Math.sign(error);
    for (let j = order - 1; j >= 0 && error * sign > 0; j--) {
      const difference = base - values[i - 1 - j];
      const step = Math.sign(difference) * sign;
      weights[j] -= step;
      error -= ((difference * step) >> shift) * (order - j);
    }
  }
}

function readCompressed(bits: Bitstream, config: Config, lowBits: number, samples: Int32Array[]): void {
  const { length } = samples[0];
  const width = config.depth - lowBits + samples.length - 1;
  const [mixShift, mixWeight] = [bits.read(8), signed(bits.read(8), 8)];
  const predictors = samples.map(() => {
    const [mode, shift, rate] = [bits.read(4), bits.read(4), bits.read(3)];
    return { mode, shift, rate, weights: Int16Array.from({ length: bits.read(5) }, () => bits.read(16)) };
  });
  // The noisy low bytes of deep samples are stored as they are.
  const low = new Int32Array(lowBits > 0 ? length * samples.length : 0).map(() => wide(bits, lowBits));
  for (const [c, { mode, shift, rate, weights }] of predictors.entries()) {
    readErrors(bits, config, (rate * config.historyRate) >> 2, width, samples[c]);
    if (mode !== 0) accumulate(samples[c], length, width);
    predict(samples[c], weights, shift, width);
  }
  const [left, right] = samples;
  for (let i = 0; right && mixWeight !== 0 && i < length; i++) {
    const difference = right[i];
    right[i] = left[i] - (Math.imul(difference, mixWeight) >> mixShift);
    left[i] = right[i] + difference;
  }
  for (let i = 0; i < low.length; i++) {
    const [channel, at] = [samples[i % samples.length], Math.floor(i / samples.length)];
    channel[at] = (channel[at] << lowBits) | low[i];
  }
}

/** One channel or a pair. Throws if it is damaged. */
function readElement(bits: Bitstream, config: Config): Block {
  const kind = bits.read(3);
  bits.skip(4);
  const reserved = bits.read(12);
  const [partial, lowBits, verbatim] = [bits.bit(), 8 * bits.read(2), bits.bit()];
  const length = partial ? wide(bits, 32) : config.frameLength;
  if (
    ![SINGLE, PAIR, LOW_FREQUENCY].includes(kind) ||
    reserved ||
    length > config.frameLength ||
    lowBits >= config.depth
  ) {
    throw new Error("a bad element");
  }
  const samples = Array.from({ length: kind === PAIR ? 2 : 1 }, () => new Int32Array(length));
  if (verbatim) {
    for (let i = 0; i < length; i++) for (const out of samples) out[i] = signed(wide(bits, config.depth), config.depth);
  } else readCompressed(bits, config, lowBits, samples);
  const scale = 2 ** (1 - config.depth);
  return samples.map((channel) => new Float32Array(channel).map((value) => value * scale));
}

function tryReadFrame(bits: Bitstream, config: Config): Block | undefined {
  const block: Block = [];
  try {
    while (block.length < config.channels) block.push(...readElement(bits, config));
  } catch {
    return undefined;
  }
  return block.length === config.channels && block.every(({ length }) => length === block[0].length)
    ? block
    : undefined;
}

export function decodeTrack(track: Track, output: Output): void {
  const [cookie = new Uint8Array()] = track.setup;
  const [depth, historyRate, firstHistory, maxRiceBits, channels] = cookie.subarray(5, 10);
  const config = { frameLength: bigEndian(cookie, 0, 4), depth, historyRate, firstHistory, maxRiceBits, channels };
  if (cookie.length < 24 || config.frameLength > MAX_FRAME_LENGTH || ![16, 20, 24, 32].includes(depth)) {
    throw undecodable(output.name, "has a damaged Apple Lossless header");
  }
  const sampleRate = bigEndian(cookie, 20, 4);
  checkLayout(sampleRate, channels, output.name);
  for (const packet of output.packetsOf(track)) {
    const block = tryReadFrame(new Bitstream(packet), config);
    if (block) output.add(block, sampleRate);
    else output.lose(config.frameLength);
  }
}
