import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { LOG_ZERO } from "../../src/compute/backend.ts";
import { checkTiedStates, EDGE, EXIT, tiedResolver, tiedStatesSchema } from "../../src/hmm/tied-states.ts";

const variant = (phone, stress = -1, position = null) => ({ phone, stress, position });

/** Silence's pdf is 4 at the end of an utterance, else 0. Tied state 5 repeats state 1. */
const tied = {
  units: [
    { ...variant(0), roots: [0] },
    { ...variant(1, 0, "I"), roots: [~1] },
    { ...variant(1, 1, "I"), roots: [~2] },
    { ...variant(1, 1, "E"), roots: [~3] },
    { ...variant(1, 0, "B"), roots: [~5] },
  ],
  questions: [[EDGE]],
  nodes: Int32Array.of(1, 0, ~4, ~0),
  pdfs: Int32Array.of(0, 1, 2, 3, 4, 1),
  arcOffsets: Int32Array.of(0, 2, 3, 4, 5, 6, 7),
  arcTargets: Int32Array.of(0, EXIT, EXIT, EXIT, EXIT, EXIT, EXIT),
  arcWeights: Float32Array.of(-1, -2, 0, 0, 0, 0, 0),
};

describe("tied states", () => {
  const resolve = tiedResolver(v.parse(tiedStatesSchema, tied));

  it("choose an HMM by context", () => {
    checkTiedStates(tied, 2, 5);
    expect(resolve(null, variant(0), variant(1))).toEqual({ pdfs: [0], entry: [0], transitions: [-1], exit: [-2] });
    expect(resolve(variant(1), variant(0), null)).toEqual({
      pdfs: [4],
      entry: [0],
      transitions: [LOG_ZERO],
      exit: [0],
    });
  });

  it("give equal HMMs as one object", () => {
    expect(resolve(null, variant(1, 0, "I"), null)).toBe(resolve(variant(0), variant(1, 0, "B"), null));
  });

  it.each([
    [1, "E", 3],
    [2, "E", 3],
    [0, "E", 1],
    [1, "S", 2],
    [-1, "S", 1],
  ])("take the nearest unit for stress %i and position %s", (stress, position, pdf) => {
    expect(resolve(null, variant(1, stress, position), null).pdfs).toEqual([pdf]);
  });

  it.each([
    [{ nodes: Int32Array.of(1, 0, 0, ~0) }, /cyclic/],
    [{ nodes: Int32Array.of(1, 0, ~6, ~0) }, /out of range/],
    [{ nodes: Int32Array.of(1, 1, ~4, ~0) }, /question/],
    [{ questions: [[5]] }, /unit/],
    [{ pdfs: tied.pdfs.with(0, 5) }, /pdf/],
    [{ arcTargets: tied.arcTargets.with(0, 1) }, /leaves its HMM/],
    [{ arcWeights: tied.arcWeights.with(0, Number.NaN) }, /malformed/],
    [{ units: tied.units.slice(1) }, /leave a phone out/],
  ])("are refused when damaged (%#)", (change, message) => {
    expect(() => checkTiedStates({ ...tied, ...change }, 2, 5)).toThrow(message);
  });
});
