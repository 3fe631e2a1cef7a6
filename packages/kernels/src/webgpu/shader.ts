/**
 * A launch runs its body once for each `item`, on a team of `LANES` threads that tell each other apart by `lane`.
 * A team is either a whole workgroup or a lone thread, for which `sync()` is free. One body therefore serves both a GPU,
 * which wants many threads on a row, and a software adapter or a tiny item, which want no barrier.
 */
import { LOG_ZERO } from "@webgop/core/backend";

export interface Binding {
  readonly buffer: GPUBuffer;
  /** The WGSL type of an element; f32 if left out. */
  readonly type?: string;
}

export interface Launch {
  /** Pipelines are cached by it, so it must tell apart every text that a generator makes. */
  name: string;
  inputs: Record<string, Binding>;
  outputs: Record<string, Binding>;
  /** Uniforms, which the shader sees as fields of `p`. */
  integers?: Record<string, number>;
  floats?: Record<string, number>;
  items: number;
  /** Roughly how many multiply-adds' worth of time one item takes at most. */
  work: number;
  lanes?: number;
  declarations?: () => string;
  body: string | (() => string);
}

/** What an access to global memory counts for in `work`. */
export const MEMORY_WORK = 16;

const PRELUDE = /* wgsl */ `
const LOG_ZERO: f32 = ${LOG_ZERO};
fn isLogZero(x: f32) -> bool { return x < LOG_ZERO / 2; }
// WGSL leaves the result open when it underflows.
fn expOrZero(x: f32) -> f32 { return select(exp(max(x, -87.0)), 0.0, x < -87.0); }`;

export function shaderSource(launch: Launch, threads: number): string {
  const { inputs, outputs, integers = {}, floats = {}, lanes = 1, body } = launch;
  const fields = [
    ...["firstItem", "endItem", ...Object.keys(integers)].map((name) => `${name}: i32`),
    ...Object.keys(floats).map((name) => `${name}: f32`),
  ];
  const bindings = [...Object.entries(inputs), ...Object.entries(outputs)].map(([name, { type = "f32" }], i) => {
    const access = name in inputs ? "read" : "read_write";
    return `@group(0) @binding(${i + 1}) var<storage, ${access}> ${name}: array<${type}>;`;
  });
  const team = lanes > 1;
  return /* wgsl */ `${PRELUDE}
const LANES = ${lanes};
struct Uniforms { ${fields.join(", ")} }
@group(0) @binding(0) var<uniform> p: Uniforms;
${bindings.join("\n")}
fn sync() { ${team ? "workgroupBarrier();" : ""} }
${launch.declarations?.() ?? ""}

@compute @workgroup_size(${team ? lanes : threads})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let item = p.firstItem + i32(${team ? "group.x" : `group.x * ${threads} + thread`});
  let lane = ${team ? "i32(thread)" : "0"};
  if (item >= p.endItem) { return; }
  ${typeof body === "string" ? body : body()}
}`;
}

/** `teamSum` and `teamMax` give every lane the result, by a tree of fixed shape, so that sums are repeatable. */
export function teamReductions(lanes: number): string {
  const reduction = (name: string, combined: string): string =>
    lanes === 1
      ? `fn ${name}(lane: i32, value: f32) -> f32 { return value; }`
      : /* wgsl */ `
fn ${name}(lane: i32, value: f32) -> f32 {
  sync();
  partials[lane] = value;
  for (var half = LANES / 2; half > 0; half /= 2) {
    sync();
    if (lane < half) {
      let a = partials[lane];
      let b = partials[lane + half];
      partials[lane] = ${combined};
    }
  }
  sync();
  return partials[0];
}`;
  return `var<workgroup> partials: array<f32, LANES>;\n${reduction("teamSum", "a + b")}\n${reduction("teamMax", "max(a, b)")}`;
}

/** Unrolls a loop in the generator, so that its variables are registers on every compiler. */
export function unroll(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}
