import { expect, test } from "vitest";
import { oracle } from "../../../kernels/test/oracle.ts";
import { orthogonalise } from "../../src/train/muon.ts";

/** Column k of the cosine basis of that size: the columns are orthonormal. */
const basis = (size, k) => (i) => Math.sqrt(2 / size) * Math.cos((Math.PI * (k + 1) * (i + 0.5)) / size);

test.each([1e-5, 1])(
  "orthogonalising keeps the singular vectors, and brings their values near 1 (scale %d)",
  (scale) => {
    const [rows, cols, values] = [24, 8, [1, 0.3, 0.1, 0.03, 0.01]];
    const term = (k, i) => basis(rows, k)(Math.floor(i / cols)) * basis(cols, k)(i % cols);
    const data = new Float32Array(rows * cols).map((_, i) => scale * values.reduce((s, v, k) => s + v * term(k, i), 0));
    const scope = oracle.scope();
    const result = orthogonalise(scope, scope.upload(data, rows, cols)).values;
    const found = values.map((_, k) => result.reduce((s, value, i) => s + value * term(k, i), 0));
    for (const value of found) expect(Math.abs(value - 0.93)).toBeLessThan(0.28);
    const energy = (list) => list.reduce((s, value) => s + value * value, 0);
    expect(energy(result)).toBeCloseTo(energy(found), 4);
  },
);
