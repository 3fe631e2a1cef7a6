import type { EncoderWeights } from "@webgop/core/acoustic/whisper/encoder";
import type { Answer, Question, Watch } from "@webgop/core/jobs/job";
import type { Utterance } from "@webgop/core/pipeline/options";
import type { Outcome } from "@webgop/core/result/result";
import type { CorpusItem } from "../corpus/entry.ts";
import type { EncoderAccess } from "../hub/cache.ts";
import type { LexiconText } from "../options/common.ts";

/** An utterance that brings its audio file with it, so that it names nothing on the machine that scores it. */
export interface UploadedItem extends Omit<CorpusItem, "source" | "start" | "end"> {
  bytes: Uint8Array;
  /** What messages call the audio. */
  name?: string;
  /** Longer audio is refused. */
  maxSeconds?: number;
}

/** Plain data, so it can go to a thread or a queue. */
export type Job = (CorpusItem | UploadedItem | Utterance) & Question;

/** Jobs in, outcomes out: in this thread, in a pool of threads, or on other machines. */
export interface Scoring {
  /** For people: where the work runs. */
  readonly description: string;
  /** How many unfinished jobs keep it busy. Callers hold back the rest, which bounds memory. */
  readonly capacity: number;
  /**
   * A job that cannot be scored gives a Failure. Rejects when no job could be, or with the reason of `unwanted`, which
   * may take the job back.
   */
  score(job: Job, unwanted?: AbortSignal): Promise<Outcome>;
  /** Stops at once. Unfinished jobs may reject. */
  close(): Promise<void>;
}

/** Scoring in this machine's threads or processes, which can say how far a job is. */
export interface Pool extends Scoring {
  ask(job: Job, watch?: Watch): Promise<Answer>;
}

/** What an engine is made from. Plain data. */
export interface EngineSetup {
  /** The bytes of the model's file, so that every thread has the model that was checksummed. */
  model: { name: string; bytes: Uint8Array };
  lexicons: LexiconText[];
  access?: EncoderAccess;
  /** The encoder's, added only where scoring starts. The model's file holds their checksum. */
  weights?: EncoderWeights;
  /** Lets an encoder multiply in 8 bits. */
  int8?: boolean;
  /** For the kernels of one engine. The default is 1. */
  kernelThreads?: number;
  /** Print nothing, as a library must. */
  quiet?: boolean;
}
