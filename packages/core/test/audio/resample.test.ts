import fc from "fast-check";
import { expect, it } from "vitest";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { resample } from "../../src/audio/resample.ts";
import { fidelity, rms, tone } from "./signals.ts";

/** Without the ends, where the filter reaches past the signal. */
const middle = (samples: Float32Array) => samples.subarray(samples.length >> 2, -(samples.length >> 2));

function expectTone(from: number, to: number, shareOfNyquist: number) {
  const hertz = (shareOfNyquist * Math.min(from, to)) / 2;
  const input = tone(0.1, hertz, from);
  const actual = resample(signal, input, from, to);
  expect(actual.length).toBe(Math.round((input.length * to) / from));
  expect(fidelity(middle(actual), middle(tone(actual.length / to, hertz, to)))).toBeGreaterThan(65);
}

it.each([8000, 11_025, 22_050, 44_100, 44_101, 48_000, 96_000])("takes tones from %i Hz to 16 kHz and back", (rate) => {
  for (const share of [0.02, 0.4, 0.88]) {
    expectTone(rate, 16_000, share);
    expectTone(16_000, rate, share);
  }
});

it("keeps a tone at any ratio", () => {
  const rate = fc.integer({ min: 4000, max: 100_000 });
  const share = fc.double({ min: 0.01, max: 0.88, noNaN: true });
  fc.assert(fc.property(rate, rate, share, expectTone), { seed: 2, numRuns: 25 });
});

it.each([22_050, 44_100, 47_999, 48_000, 96_000])("lets nothing above the new band alias from %i Hz", (rate) => {
  for (const hertz of [8400, 9000, 10_500, 0.49 * rate]) {
    const input = tone(0.1, hertz, rate);
    expect(20 * Math.log10(rms(middle(resample(signal, input, rate, 16_000))) / rms(input))).toBeLessThan(-68);
  }
});

it("takes signals shorter than its filter", () => {
  expect(resample(signal, new Float32Array(), 48_000, 16_000)).toHaveLength(0);
  expect(resample(signal, Float32Array.of(1), 8000, 16_000)[0]).toBeCloseTo(1, 1);
});

it("refuses a rate that is not positive", () => {
  for (const rate of [0, -1, Number.NaN])
    expect(() => resample(signal, tone(0.1, 100), rate, 16_000)).toThrow(RangeError);
});
