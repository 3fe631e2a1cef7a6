/** What a run saves. A change to these shapes, or to what a topic means, needs a new version. */
import { WebgopError } from "@webgop/core/errors";
import * as v from "valibot";
import { TOPICS, type Topic } from "./topics.ts";

const FORMAT = "webgop-bench";
const VERSION = 1;

/** A whole run saves about a hundredth of this. */
export const MAX_RESULT_BYTES = 16 * 2 ** 20;

/** The name that our own timings go under. */
export const WEBGOP = "WebGOP";
/** In the name of each benchmark that is not f32. */
export const QUANTISED = "quantised";

const text = v.pipe(v.string(), v.maxLength(2000));
// The bounds keep every quotient of two figures finite.
const amount = v.pipe(v.number(), v.minValue(0), v.maxValue(1e18));
const positive = v.pipe(amount, v.minValue(1e-12));

/** `low` and `high` are the quartiles. */
const summary = v.object({ median: positive, low: positive, high: positive, samples: positive });

const setting = v.object({
  /** A name and a version, as in "Node 20.19.0". */
  runtime: text,
  backend: v.picklist(["wasm", "webgpu"]),
  /** For WebAssembly. */
  threads: v.optional(positive),
  device: text,
  software: v.boolean(),
});

/** One library on one benchmark: milliseconds a call, or why there are none. */
const timing = v.object({
  by: text,
  /** Machine code, which is there for scale and is no rival. */
  native: v.optional(v.boolean()),
  ms: v.optional(summary),
  /** From timestamp queries. */
  gpuMs: v.optional(positive),
  /** Which was the fastest, where a library has several ways. */
  form: v.optional(text),
  fault: v.optional(text),
  wrong: v.optional(v.boolean()),
});

const kernelRow = v.object({
  setting,
  name: text,
  shape: text,
  use: text,
  /** In one call. */
  work: positive,
  unit: v.picklist(["FLOP", "byte", "arc"]),
  timings: v.array(timing),
});

const figure = v.object({
  topic: v.picklist(Object.keys(TOPICS) as Topic[]),
  series: text,
  /** What was varied. */
  x: v.optional(v.union([positive, text])),
  value: v.union([v.literal(0), positive]),
  quartiles: v.optional(v.tuple([positive, positive])),
});

/** Something that was not measured. `failed` is for a fault of ours, as against something that the machine lacks. */
const gap = v.object({ what: text, reason: text, failed: v.optional(v.boolean()) });

const result = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  date: text,
  machine: text,
  /** Of WebGOP and of each peer. */
  versions: v.record(text, text),
  kernels: v.array(kernelRow),
  figures: v.array(figure),
  gaps: v.array(gap),
  /** What the whole job ran on. */
  notes: v.array(text),
  /** The titles of the steps that `npm run bench` tried. One that failed has a gap of the same name. */
  steps: v.optional(v.array(text)),
});

export type Summary = v.InferOutput<typeof summary>;
export type Setting = v.InferOutput<typeof setting>;
export type Timing = v.InferOutput<typeof timing>;
export type KernelRow = v.InferOutput<typeof kernelRow>;
export type Figure = v.InferOutput<typeof figure>;
export type Gap = v.InferOutput<typeof gap>;
export type Result = v.InferOutput<typeof result>;

/** Measurements are handed on as they are made, so that a crash loses none of them. */
export type Findings = Partial<Pick<Result, "kernels" | "figures" | "gaps" | "notes">>;
export type Emit = (findings: Findings) => void;

export function emptyResult(machine: string, versions: Result["versions"]): Result {
  const date = new Date().toISOString();
  return { format: FORMAT, version: VERSION, date, machine, versions, kernels: [], figures: [], gaps: [], notes: [] };
}

/** The same for a setting on another machine, or under another version of its runtime. */
export function settingKey({ runtime, backend, threads }: Pick<Setting, "runtime" | "backend" | "threads">): string {
  const where = backend === "webgpu" ? "WebGPU" : `WebAssembly, ${threadCount(threads ?? 1)}`;
  return `${runtime.split(" ")[0]}, ${where}`;
}

export function threadCount(threads: number): string {
  return `${threads} ${threads === 1 ? "thread" : "threads"}`;
}

export const rowKey = (row: KernelRow): string => [settingKey(row.setting), row.name, row.shape].join("\n");
export const figureKey = ({ topic, series, x }: Figure): string => [topic, series, x].join("\n");

function joined<T>(old: T[], fresh: T[] = [], keyOf: (item: T) => string): T[] {
  return [...new Map([...old, ...fresh].map((item) => [keyOf(item), item])).values()];
}

/** A later measurement of the same thing replaces the earlier. */
export function addFindings(to: Result, findings: Findings): void {
  to.kernels = joined(to.kernels, findings.kernels, rowKey);
  to.figures = joined(to.figures, findings.figures, figureKey);
  to.gaps = joined(to.gaps, findings.gaps, ({ what }) => what);
  to.notes = joined(to.notes, findings.notes, (note) => note);
}

/** Joins a run that was made in parts. A step that was run again loses its old failure. */
export function addResult(to: Result, later: Result): void {
  const { steps = [], machine } = later;
  to.gaps = to.gaps.filter(({ what }) => !steps.includes(what));
  to.steps = joined(to.steps ?? [], steps, (title) => title);
  addFindings(to, later);
  if (machine !== to.machine) addFindings(to, { notes: [`Some figures are from ${machine}.`] });
}

/** Whether anything of ours crashed or gave a wrong answer. */
export function hasFailed({ kernels, gaps }: Result): boolean {
  const faulty = ({ by, fault }: Timing): boolean => by === WEBGOP && fault !== undefined;
  return gaps.some(({ failed }) => failed) || kernels.some(({ timings }) => timings.some(faulty));
}

/** An error as a reason: one line, short enough to store. */
export function reasonOf(error: unknown): string {
  const { message = error } = Object(error) as { message?: unknown };
  return String(message).replace(/\s+/g, " ").trim().slice(0, 400);
}

export function encodeResult(value: Result): string {
  return `${JSON.stringify(value, null, 1)}\n`;
}

export function parseResult(json: string, name: string): Result {
  function refuse(cause: string, cure = 'Name a file saved by "npm run bench -- --json" or by its page.'): never {
    throw new WebgopError("bad-results", `${name} ${cause}. ${cure}`);
  }
  let data: { format?: unknown; version?: unknown } | null = null;
  try {
    data = JSON.parse(json);
  } catch {
    refuse(json.trim() ? "is not JSON, or is cut short" : "is empty");
  }
  if (data?.format !== FORMAT) refuse("is not a benchmark result");
  if (typeof data.version === "number" && data.version > VERSION) {
    refuse(`is in version ${data.version} of the format, and this WebGOP reads up to ${VERSION}`, "Update WebGOP.");
  }
  const parsed = v.safeParse(result, data, { abortEarly: true });
  if (parsed.success) return parsed.output;
  return refuse(`is damaged at ${v.getDotPath(parsed.issues[0])} (${reasonOf(parsed.issues[0]).slice(0, 120)})`);
}
