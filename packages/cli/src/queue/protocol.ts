// What a batch and its workers agree on. A BullMQ job holds the text and the options; its audio lies beside it as a
// binary string that expires unless the batch keeps it alive. The job's return value is the Outcome.
import { isTimeLimit, type ScoreOptions, STRICTNESS } from "@webgop/core/pipeline/options";
import * as v from "valibot";
import manifest from "../../../../package.json" with { type: "json" };
import { readAudioBytes, sourceName } from "../corpus/audio-bytes.ts";
import type { CorpusItem } from "../corpus/entry.ts";
import { loadUtterance } from "../corpus/load.ts";
import type { EngineSetup, Job } from "../scoring/scoring.ts";
import { checksum, checksumsOf, modelOf } from "../scoring/setup.ts";

const VERSION = 1;

/** Of every key in Redis. */
export const PREFIX = "webgop";

/** Each engine has a queue of its own, so no worker can ever be handed a job that is meant for another model. */
export interface EngineIdentity {
  queue: string;
  /** For people: all that must match. */
  label: string;
}

export function identify(setup: EngineSetup): EngineIdentity {
  const { model, lexicons } = checksumsOf(setup);
  const words = lexicons.length === 0 ? "no lexicon" : `lexicon ${lexicons.map((sum) => sum.slice(0, 8)).join("+")}`;
  return {
    queue: `v${VERSION}-${checksum(JSON.stringify([manifest.version, model, lexicons])).slice(0, 32)}`,
    label: `model ${modelOf(setup).name} ${model.slice(0, 8)}, ${words}, WebGOP ${manifest.version}`,
  };
}

export function audioKey(jobId: string): string {
  return `${PREFIX}:audio:${jobId}`;
}

/** Other fields are dropped, so that whoever can write to Redis still cannot name a file or a command on a worker. */
const TaskSchema = v.object({
  id: v.string(),
  speaker: v.optional(v.string()),
  text: v.string(),
  phones: v.optional(v.array(v.array(v.string()))),
  options: v.object({
    methods: v.optional(v.union([v.literal("all"), v.pipe(v.array(v.string()), v.readonly())])),
    strictness: v.optional(v.picklist(STRICTNESS)),
    accent: v.optional(v.string()),
    features: v.optional(v.boolean()),
    posteriors: v.optional(v.boolean()),
    timeLimit: v.optional(v.custom<number>(isTimeLimit)),
  }),
  audio: v.union([
    // A file's bytes, and what messages call it.
    v.object({ name: v.string() }),
    // Little-endian float32 samples.
    v.object({ sampleRate: v.number(), warnings: v.array(v.object({ code: v.string(), message: v.string() })) }),
  ]),
});
export type Task = v.InferOutput<typeof TaskSchema>;

/** A job that needs nothing from the machine that it came from. */
export interface Parcel {
  task: Task;
  audio: Buffer;
}

function bufferOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** A whole file goes undecoded. A segment is cut here, or an hour's recording would travel once for each of them. */
export async function pack(item: CorpusItem, options: ScoreOptions): Promise<Parcel> {
  const { source, start, end, ...utterance } = item;
  if (start === undefined && end === undefined) {
    const task = { ...utterance, options, audio: { name: sourceName(source) } };
    return { task, audio: bufferOf(await readAudioBytes(source)) };
  }
  const { samples, sampleRate, warnings } = (await loadUtterance(item)).recording;
  return { task: { ...utterance, options, audio: { sampleRate, warnings } }, audio: bufferOf(samples) };
}

/** Throws if `task` is not one. */
export function unpack(task: unknown, audio: Buffer): Job {
  const { audio: form, ...utterance } = v.parse(TaskSchema, task);
  // A copy starts at an aligned address, and shares its buffer with no other reply.
  const bytes = new Uint8Array(audio);
  if ("name" in form) return { ...utterance, ...form, bytes };
  return { ...utterance, recording: { ...form, samples: new Float32Array(bytes.buffer) } };
}
