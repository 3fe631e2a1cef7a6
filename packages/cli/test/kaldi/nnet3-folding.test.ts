import { isWellFormed } from "@webgop/core/acoustic/nnet3/program";
import { loadNetwork } from "@webgop/core/acoustic/nnet3/run";
import { withScope } from "@webgop/core/compute/backend";
import { compileNetwork } from "@webgop/core/formats/kaldi/nnet3/compile";
import { KaldiReader } from "@webgop/core/formats/kaldi/reader";
import { Random } from "@webgop/core/math/random";
import { createWasmBackend } from "@webgop/kernels/wasm/node";
import { afterAll, expect, it } from "vitest";
import { largestGap } from "../../../core/test/formats/kaldi/reference.ts";

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const list = (length, make) => Array.from({ length }, (_, i) => make(i));

/** A random graph. Beside each descriptor is its meaning, in float64: a function of the input and the time. */
function randomNetwork(random) {
  const nodes = new Map([["input", { kind: "input", size: 3 }]]);
  const components = new Map();
  const made = [{ descriptor: { kind: "node", name: "input" }, size: 3, at: (input, t) => input(t) }];
  const offset = (part, frames) => ({
    descriptor: { kind: "Offset", part: part.descriptor, frames },
    size: part.size,
    at: (input, t) => part.at(input, t + frames),
  });
  const append = (parts) => ({
    descriptor: { kind: "Append", parts: parts.map(({ descriptor }) => descriptor) },
    size: parts.reduce((size, part) => size + part.size, 0),
    at: (input, t) => parts.flatMap((part) => part.at(input, t)),
  });
  const pick = () => offset(random.chance(0.6) ? made.at(-1) : random.choose(made), random.integer(5) - 2);
  function gather() {
    const b = pick();
    if (random.chance(0.5)) return random.chance(0.6) || b.size > 6 ? b : append([b, pick()]);
    const a = offset(random.choose(made.filter(({ size }) => size === b.size)), random.integer(3) - 1);
    const factor = random.choose([0.66, 1, -1, 0]);
    return {
      descriptor: { kind: "Sum", parts: [{ kind: "Scale", factor, part: a.descriptor }, b.descriptor] },
      size: b.size,
      at: (input, t) => b.at(input, t).map((value, i) => value + factor * a.at(input, t)[i]),
    };
  }
  function add(node, size, at) {
    const name = `n${nodes.size}`;
    const kept = new Map();
    nodes.set(name, node);
    const remembered = (input, t) => {
      const key = `${input.id} ${t}`;
      return kept.get(key) ?? kept.set(key, at(input, t)).get(key);
    };
    made.push({ descriptor: { kind: "node", name }, size, at: remembered });
  }
  function apply(from, component, size, compute, source = from) {
    components.set(`c${nodes.size}`, component);
    add({ kind: "component", component: `c${nodes.size}`, input: from.descriptor }, size, (input, t) =>
      compute(source.at(input, t)),
    );
  }
  function affine(from) {
    const offsets = random.choose([[0], [0], [-1, 0], [0, 3]]);
    const cols = offsets.length * from.size;
    const data = Float32Array.from(list(3 * cols, () => random.normal() / Math.sqrt(cols)));
    const bias = list(3, () => random.normal());
    const compute = (x) => bias.map((b, j) => x.reduce((total, value, i) => total + value * data[j * cols + i], b));
    const spliced = append(offsets.map((frames) => offset(from, frames)));
    apply(from, { kind: "affine", weights: { rows: 3, cols, data }, bias, offsets }, 3, compute, spliced);
  }
  const layers = [
    affine,
    affine,
    (from) => apply(from, { kind: "relu", size: from.size }, from.size, (x) => x.map((value) => Math.max(0, value))),
    (from) => {
      const [scales, shifts] = [list(from.size, () => random.uniform(-0.3, 2)), list(from.size, () => random.normal())];
      const compute = (x) => x.map((value, i) => value * scales[i] + shifts[i]);
      apply(from, { kind: "scale", size: from.size, scales, shifts }, from.size, compute);
    },
    (from) => {
      const start = random.integer(from.size - 2);
      add({ kind: "range", input: from.descriptor, start, end: start + 3 }, 3, (input, t) =>
        from.at(input, t).slice(start, start + 3),
      );
    },
  ];
  for (let left = 2 + random.integer(10); left > 0; left--) random.choose(layers)(gather());
  affine(gather());
  nodes.set("output", { kind: "output", input: made.at(-1).descriptor });
  return { network: { nodes, components }, output: made.at(-1).at };
}

it("folding and scheduling keep what any graph computes, for any stride and batch", async () => {
  const reader = new KaldiReader(new Uint8Array(), { name: "random", code: "damaged-model" });
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const { network, output } = randomNetwork(random);
    const [stride, sources] = [1 + random.integer(3), [2, 0, 1, 0]];
    const program = compileNetwork(network, { pdfCount: 3, sources, stride }, reader);
    expect(isWellFormed(program, 3, 4)).toBe(true);
    const batch = [1 + random.integer(9), 1, 7].map((frames) =>
      list(frames, () => list(3, () => Math.fround(random.normal()))),
    );
    const expected = batch.flatMap((frames, id) => {
      const input = Object.assign((t) => frames[Math.max(0, Math.min(frames.length - 1, t))], { id });
      return list(Math.ceil(frames.length / stride), (t) =>
        sources.map((pdf) => output(input, t * stride)[pdf]),
      ).flat();
    });
    const first = batch[0].length;
    const [actual] = await withScope(backend, (scope) => {
      const x = scope.upload(Float32Array.from(batch.flat(2)), first + 8, 3);
      return scope.read(
        loadNetwork(scope, program)(scope, x, Int32Array.of(0, first, first + 1, first + 8)).likelihoods,
      );
    });
    expect(largestGap(actual, expected), `seed ${seed}`).toBeLessThan(1e-5 * Math.max(10, ...expected.map(Math.abs)));
  }
});
