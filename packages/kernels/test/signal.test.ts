import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../core/src/math/random.ts";
import { signal } from "../src/signal/kernels.ts";

function noise(length, seed, offset = 0) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => random.normal() + offset);
}

function total(count, term) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  return sum;
}

/** NaN if either side has one. */
function largestGap(actual, expected, scale = (_value) => 1) {
  expect(actual.length).toBe(expected.length);
  return expected.reduce((gap, value, i) => Math.max(gap, Math.abs(actual[i] - value) / scale(value)), 0);
}

/** Leaves NaN all over the kernels' memory, so that a read of anything stale shows. */
function soil() {
  signal.polyphase(new Float32Array(), {
    from: 1,
    to: 1,
    phases: 1,
    taps: 4,
    weights: new Float32Array(200_000).fill(Number.NaN),
  });
}

function plainFilterBank(samples, { shift, removeMean, preemphasis, window, size, filters }) {
  const out = [];
  for (let start = 0; start + window.length <= samples.length; start += shift) {
    const mean = removeMean ? total(window.length, (i) => samples[start + i]) / window.length : 0;
    const centred = (i) => (samples[start + i] ?? 0) - mean;
    const frame = Array.from(window, (weight, i) => weight * (centred(i) - preemphasis * centred(i - 1)));
    const part = (bin, wave) => total(frame.length, (i) => frame[i] * wave((2 * Math.PI * bin * i) / size));
    const power = (bin) => part(bin, Math.cos) ** 2 + part(bin, Math.sin) ** 2;
    for (let band = 0; band + 1 < filters.offsets.length; band++) {
      const first = filters.offsets[band];
      const weighed = (i) => filters.weights[first + i] * power(filters.indices[first + i]);
      out.push(total(filters.offsets[band + 1] - first, weighed));
    }
  }
  return out;
}

describe("filterBank", () => {
  it.each([4, 8, 12, 28, 32, 256, 400, 512, 1024])("gives each bin of a plain DFT of size %i", (size) => {
    const offsets = Int32Array.from({ length: size / 2 + 2 }, (_, i) => i);
    const filters = { offsets, indices: offsets.slice(0, -1), weights: new Float32Array(size / 2 + 1).fill(1) };
    const bank = { shift: 3, removeMean: false, preemphasis: 0, window: new Float32Array(size).fill(1), size, filters };
    const samples = noise(size + 12, size);
    expect(largestGap(signal.filterBank(samples, bank), plainFilterBank(samples, bank))).toBeLessThan(3e-6 * size);
  });

  it("frames, windows and sums any signal as float64 does, across blocks", () => {
    const shapes = fc.record({
      size: fc.integer({ min: 2, max: 16 }).map((quarter) => 4 * quarter),
      padding: fc.nat(6),
      shift: fc.integer({ min: 40, max: 400 }),
      samples: fc.oneof(fc.nat(100), fc.nat(20_000)),
      removeMean: fc.boolean(),
      preemphasis: fc.constantFrom(0, 0.97),
    });
    const property = fc.property(shapes, fc.nat(), ({ samples: length, padding, ...framing }, seed) => {
      const { size } = framing;
      // The second filter is empty.
      const indices = Int32Array.of(0, 1, 2, size / 4, size / 2);
      const filters = { offsets: Int32Array.of(0, 2, 2, 5), indices, weights: noise(5, seed).map(Math.abs) };
      const bank = { ...framing, window: noise(size - padding, seed + 1), filters };
      const samples = noise(length, seed + 2, 3);
      soil();
      const gap = largestGap(signal.filterBank(samples, bank), plainFilterBank(samples, bank), (power) => power + size);
      expect(gap).toBeLessThan(1e-5);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("refuses a window or a filter that the transform cannot hold", () => {
    const filters = { offsets: Int32Array.of(0, 1), indices: Int32Array.of(4), weights: Float32Array.of(1) };
    const bank = { shift: 1, removeMean: false, preemphasis: 0, window: new Float32Array(8), size: 8, filters };
    for (const fault of [{ size: 10 }, { window: new Float32Array(9) }, { size: 4, window: new Float32Array(4) }]) {
      expect(() => signal.filterBank(noise(20, 1), { ...bank, ...fault })).toThrow(RangeError);
    }
  });
});

it("polyphase matches float64 at any ratio, between phases, at the ends and across blocks", () => {
  const rate = fc.constantFrom(8000, 16_000, 44_100, 44_101, 96_000);
  const shapes = fc.record({
    from: rate,
    to: rate,
    phases: fc.integer({ min: 1, max: 9 }),
    taps: fc.constantFrom(4, 16, 28),
  });
  const property = fc.property(shapes, fc.oneof(fc.nat(30), fc.nat(20_000)), (shape, length) => {
    const { from, to, phases, taps } = shape;
    const [samples, weights] = [noise(length, length), noise((phases + 1) * taps, taps)];
    const expected = Array.from({ length: Math.round((length * to) / from) }, (_, i) => {
      const remainder = (i * from) % to;
      const first = (i * from - remainder) / to - taps / 2 + 1;
      const phase = (remainder * phases) / to;
      const row = (p) => total(taps, (k) => weights[p * taps + k] * (samples[first + k] ?? 0));
      return (1 - (phase % 1)) * row(Math.floor(phase)) + (phase % 1) * row(Math.floor(phase) + 1);
    });
    soil();
    expect(largestGap(signal.polyphase(samples, { ...shape, weights }), expected)).toBeLessThan(1e-5);
  });
  fc.assert(property, {
    seed: 2,
    numRuns: 30,
    examples: [
      [{ from: 44_101, to: 16_000, phases: 7, taps: 28 }, 20_000],
      [{ from: 44_100, to: 16_000, phases: 160, taps: 28 }, 25_000],
    ],
  });
});

it("correlate matches float64, through a fall of 60 dB and into silence", () => {
  const shapes = fc.record({
    hop: fc.integer({ min: 5, max: 41 }),
    hops: fc.integer({ min: 1, max: 4 }),
    firstLag: fc.nat(9),
    lags: fc.constantFrom(32, 64),
  });
  const property = fc.property(shapes, fc.nat(20), (windows, frames) => {
    const { hop, hops, firstLag, lags } = windows;
    const samples = noise(frames * hop, hop).map((value, i) => (i < 5 * hop ? value : value / 1000));
    const dot = (a, b) => total(hop * hops, (i) => (samples[a + i] ?? 0) * (samples[b + i] ?? 0));
    const expected = Array.from({ length: frames * lags }, (_, i) => {
      const x = hop * Math.floor(i / lags);
      const y = x + firstLag + (i % lags);
      return (2 * dot(x, y)) / (dot(x, x) + dot(y, y));
    });
    const out = new Float32Array(frames * lags);
    soil();
    signal.correlate(samples, windows, out);
    expect(largestGap(out, expected)).toBeLessThan(1e-6);
    signal.correlate(new Float32Array(), windows, out);
    expect(out.every((value) => value === 0)).toBe(true);
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

it("logarithm is good to f32's rounding over all its range, and exact at 1", () => {
  const values = Float32Array.from({ length: 20_001 }, (_, i) => 10 ** (-37 + (75 * i) / 20_000));
  for (const [offset, floor] of [
    [0, 0],
    [0.5, 0],
    [0, 2 ** -23],
  ]) {
    const expected = Array.from(values, (value) => Math.log(Math.max(value + offset, floor)));
    expect(largestGap(signal.logarithm(values, offset, floor), expected, (log) => 1 + Math.abs(log))).toBeLessThan(
      2e-7,
    );
  }
  expect([...signal.logarithm(Float32Array.of(0), 0, 1)]).toEqual([0]);
});

it.each([0, 1, 7, 8192, 20_003])("sums and shifts %i values, and touches no others", (length) => {
  const values = noise(length + 2, length, 100).subarray(1, -1);
  soil();
  expect(signal.sum(values)).toBeCloseTo(
    total(length, (i) => values[i]),
    6,
  );
  const out = new Float32Array(length + 2);
  signal.add(values, -100, out.subarray(1, -1));
  expect(largestGap(out, [0, ...values.map((value) => value - 100), 0])).toBe(0);
});

it("perceptron is its layers' products with a ReLU between them, over any number of blocks", () => {
  const size = fc.integer({ min: 1, max: 70 });
  const property = fc.property(fc.array(size, { minLength: 2, maxLength: 4 }), fc.nat(300), (widths, count) => {
    const layers = widths.slice(1).map((cols, l) => ({
      weights: { rows: widths[l], cols, data: noise(widths[l] * cols, l) },
      bias: noise(cols, 9 + l),
    }));
    const rows = Array.from({ length: count }, (_, i) => noise(widths[0], 20 + i).map((x) => (x < -0.3 ? 0 : x)));
    const expected = rows.flatMap((row) =>
      layers.reduce((x, { weights: { cols, data }, bias }, l) => {
        const y = Array.from(bias, (b, j) => b + total(x.length, (i) => x[i] * data[i * cols + j]));
        return l + 1 < layers.length ? y.map((value) => Math.max(0, value)) : y;
      }, row),
    );
    soil();
    const actual = signal.perceptron(rows, layers).flatMap((row) => [...row]);
    expect(largestGap(actual, expected)).toBeLessThan(2e-6 * Math.max(1, ...expected.map(Math.abs)) * widths.length);
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});
