import { decodeAudio } from "@webgop/core/audio/decode";
import { WebgopError } from "@webgop/core/errors";
import type { FallbackEngine } from "@webgop/core/pipeline/fallback-engine";
import type { Utterance } from "@webgop/core/pipeline/options";
import { failure, type Outcome } from "@webgop/core/result/result";
import { loadUtterance } from "../corpus/load.ts";
import type { Job } from "./scoring.ts";

const FRAMES_PER_SECOND = 100;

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

/** Decodes and scores jobs. Those with equal options share engine batches; one batch of audio is held at a time. */
export async function scoreJobs(engine: FallbackEngine, jobs: Job[]): Promise<Outcome[]> {
  const outcomes = new Array<Outcome>(jobs.length);
  const groups = new Map<string, number[]>();
  jobs.forEach(({ options }, index) => {
    const key = JSON.stringify(options);
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });

  for (const group of groups.values()) {
    let batch = new Map<number, Utterance>();
    let frames = 0;
    for (const index of group) {
      try {
        const utterance = await load(jobs[index]);
        batch.set(index, utterance);
        frames += (utterance.recording.samples.length / utterance.recording.sampleRate) * FRAMES_PER_SECOND;
      } catch (error) {
        outcomes[index] = failure(jobs[index].id, error);
      }
      if (batch.size === 0 || (frames < engine.batchFrames && index !== group.at(-1))) continue;
      const utterances = [...batch.values()];
      const scored = await engine.score(utterances, jobs[index].options).catch((error: unknown) => {
        // One request's options must not fail the others that it was merged with.
        if (!isBadOption(error)) throw error;
        return utterances.map(({ id }) => failure(id, error));
      });
      for (const [position, place] of [...batch.keys()].entries()) outcomes[place] = scored[position];
      batch = new Map();
      frames = 0;
    }
  }
  return outcomes;
}

function isBadOption(error: unknown): boolean {
  return error instanceof WebgopError && (error.code === "usage" || error.code === "unsupported-method");
}
