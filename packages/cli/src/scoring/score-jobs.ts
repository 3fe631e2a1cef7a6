import { decodeAudio } from "@webgop/core/audio/decode";
import { WebgopError } from "@webgop/core/errors";
import type { Answer, Turns } from "@webgop/core/jobs/job";
import { runJobs } from "@webgop/core/jobs/run-jobs";
import type { FallbackEngine } from "@webgop/core/pipeline/fallback-engine";
import type { Utterance } from "@webgop/core/pipeline/options";
import { loadUtterance } from "../corpus/load.ts";
import type { Job } from "./scoring.ts";

async function load({ options: _, ...item }: Job): Promise<Utterance> {
  if ("source" in item) return loadUtterance(item);
  if ("recording" in item) return item;
  const { bytes, name = "The recording", maxSeconds, ...utterance } = item;
  const recording = await decodeAudio(bytes, name);
  // The spare part of a second is for a codec's padding.
  if (maxSeconds && recording.samples.length / recording.sampleRate >= maxSeconds + 1) {
    throw new WebgopError("audio-too-long", `${name} is longer than the limit of ${maxSeconds} s. Cut it into parts.`);
  }
  return { ...utterance, recording };
}

export function scoreJobs(engine: FallbackEngine, jobs: Job[], turns?: Turns): Promise<Answer[]> {
  return runJobs(engine, load, jobs, turns);
}
