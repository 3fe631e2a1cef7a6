import { besselI0 } from "../../resample.ts";

export const FRAME = 1024;
export const SHORT = 128;
export const LONG_START = 1;
export const EIGHT_SHORT = 2;
export const LONG_STOP = 3;
/** Where, in half a frame's window, a short window's slope begins. */
const FLAT = (FRAME - SHORT) / 2;

/** The rising halves of the sine and Kaiser-Bessel-derived windows, by window shape. */
function slopes(size: number, alpha: number): Float64Array[] {
  const sine = Float64Array.from({ length: size }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / (2 * size)));
  let sum = 0;
  const sums = Float64Array.from({ length: size + 1 }, (_, i) => {
    sum += besselI0(Math.PI * alpha * Math.sqrt(1 - ((2 * i) / size - 1) ** 2));
    return sum;
  });
  return [sine, sums.subarray(0, size).map((partial) => Math.sqrt(partial / sum))];
}

const LONG_SLOPES = slopes(FRAME, 4);
const SHORT_SLOPES = slopes(SHORT, 6);
/** A short slope in a long window, where it meets short ones. */
const STEEP_SLOPES = SHORT_SLOPES.map((slope) => {
  const steep = new Float64Array(FRAME).fill(1, FLAT);
  steep.set(slope, FLAT);
  return steep;
});

/** x[n] = 1/M Σ X[k] cos(π/M (n + 1/2 + M/2)(k + 1/2)) for n < 2M: a DCT-IV, by a complex FFT of M/2 points. */
class InverseMdct {
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly dct: Float64Array;
  private readonly reversed: Uint16Array;
  /** Of the angles π i / 4M. */
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;

  constructor(private readonly size: number) {
    const half = size / 2;
    this.real = new Float64Array(half);
    this.imaginary = new Float64Array(half);
    this.dct = new Float64Array(size);
    this.reversed = new Uint16Array(half);
    for (let i = 1; i < half; i++) this.reversed[i] = (this.reversed[i >> 1] >> 1) | (i & 1 ? half >> 1 : 0);
    this.cos = Float64Array.from({ length: 4 * size }, (_, i) => Math.cos((Math.PI * i) / (4 * size)));
    this.sin = Float64Array.from({ length: 4 * size }, (_, i) => Math.sin((Math.PI * i) / (4 * size)));
  }

  /** Adds the windowed transform of the lines at `from` to `out` at `to`. */
  add(lines: Float64Array, from: number, rise: Float64Array, fall: Float64Array, out: Float64Array, to: number): void {
    const { size, real, imaginary, dct, reversed, cos, sin } = this;
    const half = size / 2;
    for (let j = 0; j < half; j++) {
      const a = lines[from + 2 * j] / size;
      const b = lines[from + size - 1 - 2 * j] / size;
      real[reversed[j]] = a * cos[4 * j + 1] + b * sin[4 * j + 1];
      imaginary[reversed[j]] = b * cos[4 * j + 1] - a * sin[4 * j + 1];
    }
    for (let span = 1; span < half; span *= 2) {
      for (let k = 0, angle = 0; k < span; k++, angle += (4 * size) / span) {
        const c = cos[angle];
        const s = sin[angle];
        for (let i = k; i < half; i += 2 * span) {
          const a = real[i + span] * c + imaginary[i + span] * s;
          const b = imaginary[i + span] * c - real[i + span] * s;
          real[i + span] = real[i] - a;
          imaginary[i + span] = imaginary[i] - b;
          real[i] += a;
          imaginary[i] += b;
        }
      }
    }
    for (let k = 0; k < half; k++) {
      dct[2 * k] = real[k] * cos[4 * k] + imaginary[k] * sin[4 * k];
      dct[size - 1 - 2 * k] = real[k] * sin[4 * k] - imaginary[k] * cos[4 * k];
    }
    for (let n = 0; n < half; n++) {
      out[to + n] += dct[half + n] * rise[n];
      out[to + size - 1 - n] -= dct[half + n] * rise[size - 1 - n];
      out[to + size + n] -= dct[half - 1 - n] * fall[size - 1 - n];
      out[to + 2 * size - 1 - n] -= dct[half - 1 - n] * fall[n];
    }
  }
}

const LONG_MDCT = new InverseMdct(FRAME);
const SHORT_MDCT = new InverseMdct(SHORT);

/** Turns one channel's spectra into samples by overlap and add. */
export class Filterbank {
  private readonly pending = new Float64Array(2 * FRAME);
  private lastShape = 0;

  synthesise(lines: Float64Array, sequence: number, shape: number): Float32Array {
    const { pending, lastShape } = this;
    if (sequence === EIGHT_SHORT) {
      for (let at = 0; at < FRAME; at += SHORT) {
        SHORT_MDCT.add(lines, at, SHORT_SLOPES[at === 0 ? lastShape : shape], SHORT_SLOPES[shape], pending, FLAT + at);
      }
    } else {
      const rise = (sequence === LONG_STOP ? STEEP_SLOPES : LONG_SLOPES)[lastShape];
      const fall = (sequence === LONG_START ? STEEP_SLOPES : LONG_SLOPES)[shape];
      LONG_MDCT.add(lines, 0, rise, fall, pending, 0);
    }
    const samples = new Float32Array(FRAME);
    for (let i = 0; i < FRAME; i++) samples[i] = pending[i] / 32768;
    pending.copyWithin(0, FRAME).fill(0, FRAME);
    this.lastShape = shape;
    return samples;
  }
}
