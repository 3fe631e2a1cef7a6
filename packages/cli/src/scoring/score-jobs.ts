import { decodeAudio } from "@webgop/core/audio/decode";
import type { Answer, Turns } from "@webgop/core/jobs/job";
import { runJobs } from "@webgop/core/jobs/run-jobs";
import type { FallbackEngine } from "@webgop/core/pipeline/fallback-engine";
import type { Utterance } from "@webgop/core/pipeline/options";
import { decodeLocal, loadUtterance } from "../corpus/load.ts";
import type { Job } from "./scoring.ts";

async function load({ options: _, ...item }: Job): Promise<Utterance> {
  if ("source" in item) return loadUtterance(item);
  if ("recording" in item) return item;
  const { bytes, name = "The recording", maxSeconds, ...utterance } = item;
  // A limit marks an upload. What strangers send is never handed to ffmpeg.
  const recording = await (maxSeconds ? decodeAudio(bytes, name, maxSeconds) : decodeLocal(bytes, name));
  return { ...utterance, recording };
}

export function scoreJobs(engine: FallbackEngine, jobs: Job[], turns?: Turns): Promise<Answer[]> {
  return runJobs(engine, load, jobs, turns);
}
