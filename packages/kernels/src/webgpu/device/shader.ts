/**
 * A launch runs its body once for each `item`, on a team of `LANES` threads that tell each other apart by `lane`.
 * A team is a workgroup, a part of one, or a lone thread, for which `sync()` is free. One body therefore serves both a
 * GPU, which wants many threads on a row, and a software adapter or a tiny item, which want no barrier.
 */
import { LOG_ZERO } from "@webgop/core/compute/backend";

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
  /** The most work in one dispatch, if not the tuning's `dispatchWork`. */
  mostWork?: number;
  /** The most steps that one thread takes in a row, where that may come near the tuning's `threadWork`. */
  steps?: number;
  lanes?: number;
  /** In one workgroup. They all reach its barriers, so with several the body runs for items past `p.endItem` too. */
  teams?: number;
  /** Whether each team lies within a subgroup, and may use its operations. */
  subgroups?: boolean;
  /** Whether it uses f16. */
  half?: boolean;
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

export function labelOf({ name, lanes = 1 }: Launch): string {
  return `${name}/${lanes}`;
}

/** How many items one workgroup takes. */
export function teamsOf({ lanes = 1, teams = 1 }: Launch, threads: number): number {
  return lanes > 1 ? teams : threads;
}

/**
 * Declares `lane` and `team`. WGSL does not say which threads make a subgroup, so a team of neighbours in one draws
 * its number from a counter. Without the barrier, SwiftShader clears the counter anew for each subgroup.
 */
function placeInGroup({ subgroups }: Launch, teams: number): string {
  if (!subgroups) return `let lane = i32(thread % LANES); let team = ${teams > 1 ? "i32(thread / LANES)" : "0"};`;
  return /* wgsl */ `
  workgroupBarrier();
  let lane = i32(member % LANES);
  let team = subgroupShuffle(atomicAdd(&teamsSoFar, i32(lane == 0)), member - member % LANES);`;
}

export function shaderSource(launch: Launch, threads: number): string {
  const { inputs, outputs, integers = {}, floats = {}, lanes = 1, subgroups, half, body } = launch;
  const fields = [
    ...["firstItem", "endItem", ...Object.keys(integers)].map((name) => `${name}: i32`),
    ...Object.keys(floats).map((name) => `${name}: f32`),
  ];
  const bindings = [...Object.entries(inputs), ...Object.entries(outputs)].map(([name, { type = "f32" }], i) => {
    const access = name in inputs ? "read" : "read_write";
    return `@group(0) @binding(${i + 1}) var<storage, ${access}> ${name}: array<${type}>;`;
  });
  const teams = teamsOf(launch, threads);
  const member = subgroups ? ", @builtin(subgroup_invocation_id) member: u32" : "";
  return /* wgsl */ `${half ? "enable f16;\n" : ""}${subgroups ? "enable subgroups;\nvar<workgroup> teamsSoFar: atomic<i32>;" : ""}${PRELUDE}
const LANES = ${lanes};
struct Uniforms { ${fields.join(", ")} }
@group(0) @binding(0) var<uniform> p: Uniforms;
${bindings.join("\n")}
fn sync() { ${lanes > 1 ? "workgroupBarrier();" : ""} }
${launch.declarations?.() ?? ""}

@compute @workgroup_size(${lanes * teams})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32${member}) {
  ${placeInGroup(launch, teams)}
  let item = p.firstItem + i32(group.x) * ${teams} + team;
  ${lanes === 1 ? "if (item >= p.endItem) { return; }" : ""}
  ${typeof body === "string" ? body : body()}
}`;
}

/** Changes whenever a text does. FNV-1a. */
export function hashOf(texts: string[]): string {
  const text = texts.join();
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** Unrolls a loop in the generator, so that its variables are registers on every compiler. */
export function unroll(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}
