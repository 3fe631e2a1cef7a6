/**
 * y[i] = Σⱼ softmax(q[i] · k[j] / √size) · v[j] over the rows j of i's run, for each head.
 *
 * A workgroup takes one head of a block of queries. Each thread keeps its query and its result in registers, and meets
 * the keys four at a time, so no score is ever stored. With s their scores and m the largest score so far:
 *
 *   m' = max(m, s)    mass' = mass · exp(m - m') + Σ exp(s - m')    out' = out · exp(m - m') + Σ exp(s - m') · v
 *
 * All threads read the same staged key at once, which workgroup memory broadcasts.
 */
import { attentionShape } from "../../shapes.ts";
import { type Arena, type GpuTensor, viewAs } from "../device/arena.ts";
import { unroll } from "../device/shader.ts";

/** Takes in the keys `key .. key + 3`. Those past the run's end repeat its last, and get no weight. */
function fourKeys(quads: number, staged: boolean): string {
  const place = (j: number): string =>
    staged ? `(key - firstKey + ${j}) * ${quads}` : `min(key + ${j}, block.end - 1) * stride + head`;
  const keyAt = (j: number, d: number): string => (staged ? `keys[at${j} + ${d}]` : `qkv[at${j} + p.width + ${d}]`);
  const valueAt = (j: number, d: number): string =>
    staged ? `values[at${j} + ${d}]` : `qkv[at${j} + 2 * p.width + ${d}]`;
  return /* wgsl */ `
    ${unroll(4, (j) => `let at${j} = ${place(j)};`)}
    ${unroll(4, (j) => `let terms${j} = ${unroll(quads, (d) => `${d > 0 ? "+" : ""} q${d} * ${keyAt(j, d)}`)};`)}
    let within = key + vec4(0, 1, 2, 3) < vec4(block.end);
    let scores = select(vec4(largest), vec4(${unroll(4, (j) => `dot(terms${j}, vec4(1.0)),`)}), within);
    let before = largest;
    largest = max(before, max(max(scores.x, scores.y), max(scores.z, scores.w)));
    let decay = expOrZero(before - largest);
    let weights = select(vec4f(), exp(max(scores - largest, vec4(-87.0))), within);
    mass = mass * decay + dot(weights, vec4(1.0));
    ${unroll(quads, (d) => `out${d} = out${d} * decay ${unroll(4, (j) => `+ weights[${j}] * ${valueAt(j, d)}`)};`)}`;
}

function loopOverKeys(quads: number, stagedKeys: number): string {
  if (stagedKeys === 0) return `for (var key = block.start; key < block.end; key += 4) { ${fourKeys(quads, false)} }`;
  return /* wgsl */ `
  for (var firstKey = block.start; firstKey < block.end; firstKey += ${stagedKeys}) {
    for (var i = lane; i < ${stagedKeys * quads}; i += LANES) {
      let at = min(firstKey + i / ${quads}, block.end - 1) * stride + head + i % ${quads};
      keys[i] = qkv[at + p.width];
      values[i] = qkv[at + 2 * p.width];
    }
    sync();
    if (query < block.end) {
      for (var key = firstKey; key < min(firstKey + ${stagedKeys}, block.end); key += 4) { ${fourKeys(quads, true)} }
    }
    sync();
  }`;
}

export function attention(arena: Arena, qkv: GpuTensor, offsets: Int32Array, heads: number): GpuTensor {
  const { runs, longest, size, width } = attentionShape(qkv, offsets, heads);
  const { device } = arena;
  const { queries, stagedKeys, matmulWork } = device.tuning;
  const y = arena.allocate(qkv.rows, width);
  const blocks: number[] = [];
  for (let run = 0; run < runs; run++) {
    const [start, end] = [offsets[run], offsets[run + 1]];
    for (let query = start; query < end; query += queries) blocks.push(query, start, end);
  }
  const quads = size / 4;
  device.launch({
    name: `attention-${size}`,
    inputs: { qkv: viewAs("vec4f", qkv), blocks: viewAs("Block", device.argument(Int32Array.from(blocks))) },
    outputs: { y: viewAs("vec4f", y) },
    integers: { heads, width: width / 4 },
    items: (blocks.length / 3) * heads,
    // Two products, each at about half a matmul's speed.
    work: 4 * queries * longest * size,
    mostWork: matmulWork,
    lanes: queries,
    declarations: () => /* wgsl */ `
      struct Block { firstQuery: i32, start: i32, end: i32 }
      ${stagedKeys > 0 ? unroll(2, (i) => `var<workgroup> ${["keys", "values"][i]}: array<vec4f, ${stagedKeys * quads}>;`) : ""}`,
    body: () => /* wgsl */ `
      let block = blocks[item / p.heads];
      let head = item % p.heads * ${quads};
      let stride = 3 * p.width;
      let query = block.firstQuery + lane;
      let own = min(query, block.end - 1) * stride + head;
      ${unroll(quads, (d) => `let q${d} = qkv[own + ${d}] * ${1 / Math.sqrt(size)}; var out${d} = vec4f();`)}
      var largest = LOG_ZERO;
      var mass = 0.0;
      ${loopOverKeys(quads, stagedKeys)}
      if (query < block.end) { ${unroll(quads, (d) => `y[query * p.width + head + ${d}] = out${d} / mass;`)} }`,
  });
  return y;
}
