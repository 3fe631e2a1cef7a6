import { type Backend, type Scope, type Tensor, withScope } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Case, findMismatch } from "./case.ts";
import { cases } from "./cases.ts";
import { oracle } from "./oracle.ts";

const SENTINEL = 12345;

/**
 * Leaves holes of the outputs' sizes, full of NaN and fenced by sentinels, for the allocator to reuse. An element that
 * is never written, or a write past the end, then shows.
 */
function layTraps(scope: Scope, outputs: Tensor[]): Tensor[] {
  const fence = () => scope.upload(new Float32Array(64).fill(SENTINEL), 1, 64);
  const sentinels = [fence()];
  const holes = outputs.map(({ rows, cols }) => {
    const hole = scope.upload(new Float32Array(rows * cols).fill(NaN), rows, cols);
    sentinels.push(fence());
    return hole;
  });
  scope.free(...holes);
  return sentinels;
}

export async function checkCase(backend: Backend, { prepare, tolerance }: Case, seed = 1): Promise<void> {
  const reference = oracle.scope();
  const wanted = prepare(reference, new Random(seed))();
  const expected = await reference.read(...wanted);
  await withScope(backend, async (scope) => {
    const run = prepare(scope, new Random(seed));
    const sentinels = layTraps(scope, wanted);
    const outputs = run();
    const shapes = (tensors: Tensor[]) => tensors.map(({ rows, cols }) => [rows, cols]);
    expect(shapes(outputs)).toEqual(shapes(wanted));
    const actual = await scope.read(...outputs);
    const faults = actual.map((values, i) =>
      findMismatch(values, expected[i], Array.isArray(tolerance) ? tolerance[i] : tolerance),
    );
    expect(faults).toEqual(actual.map(() => undefined));
    for (const values of await scope.read(...sentinels)) expect(new Set(values)).toEqual(new Set([SENTINEL]));
  });
}

/** Checks a backend against the oracle on every case. */
export function runCases(name: string, createBackend: () => Promise<Backend>): void {
  describe(name, () => {
    let backend: Backend;
    beforeAll(async () => {
      backend = await createBackend();
    });
    afterAll(() => backend?.dispose());
    for (const item of cases) test(`${item.kernel}: ${item.name}`, () => checkCase(backend, item));
  });
}
