import { workOf } from "@webgop/core/acoustic/families";
import type { Recording } from "@webgop/core/audio/recording";
import type { Model } from "@webgop/core/model/model";
import type { FallbackEngine } from "@webgop/core/pipeline/fallback-engine";
import { openBackend } from "@webgop/kernels/node";
import { loadRecording } from "../corpus/load.ts";
import { warn } from "../io/terminal.ts";
import { withEncoder } from "../models/store.ts";
import { type EngineFlags, readLexicons } from "../options/common.ts";
import { openEngine } from "./engine.ts";

/** Reads one recording, and runs `work` with an engine in this thread, on the backend that suits its length. */
export async function withRecording<T>(
  bare: Model,
  audio: string,
  flags: EngineFlags,
  work: (engine: FallbackEngine, recording: Recording) => Promise<T>,
): Promise<T> {
  const lexicons = await readLexicons(flags.lexicon);
  const recording = await loadRecording(audio);
  // Last, so that no mistake waits for a download.
  const model = await withEncoder(bare, flags);
  const audioSeconds = recording.samples.length / recording.sampleRate;
  const { threads } = flags;
  const backend = await openBackend({ backend: flags.backend, threads, work: workOf(model, audioSeconds), warn });
  const engine = await openEngine(model, lexicons, backend, { threads });
  try {
    return await work(engine, recording);
  } finally {
    await engine.dispose();
  }
}
