import { WebgopError } from "../errors.ts";
import type { FallbackEngine } from "../pipeline/fallback-engine.ts";
import type { Pace, Utterance } from "../pipeline/options.ts";
import { failure, isFailure } from "../result/result.ts";
import type { Answer, Question, Turns } from "./job.ts";
import { pacer } from "./pacing.ts";

const FRAMES_PER_SECOND = 100;

/**
 * Decodes and answers jobs. Those with equal options share engine batches; one batch of audio is held at a time. Once
 * aborted, it gives no answers.
 */
export async function runJobs<Job extends Question>(
  engine: FallbackEngine,
  load: (job: Job) => Promise<Utterance>,
  jobs: Job[],
  turns: Turns = {},
): Promise<Answer[]> {
  const answers = new Array<Answer>(jobs.length);
  const groups = new Map<string, number[]>();
  jobs.forEach(({ options }, index) => {
    const key = JSON.stringify(options);
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });
  const pace = pacer(turns);
  let done = 0;

  async function runGroup(group: number[]): Promise<void> {
    let batch = new Map<number, Utterance>();
    let frames = 0;
    for (const index of group) {
      const { id, texts, options } = jobs[index];
      const utterance = await load(jobs[index]).catch((error: unknown) => failure(id, error));
      if (isFailure(utterance)) answers[index] = utterance;
      else if (texts)
        answers[index] = await engine.choose({ id, recording: utterance.recording, texts, accent: options.accent });
      else {
        batch.set(index, utterance);
        frames += (utterance.recording.samples.length / utterance.recording.sampleRate) * FRAMES_PER_SECOND;
      }
      await pace(done / jobs.length);
      if (batch.size === 0 || (frames < engine.batchFrames && index !== group.at(-1))) continue;
      const utterances = [...batch.values()];
      const inBatch: Pace = (share) => pace((done + share * batch.size) / jobs.length);
      const scored = await engine.score(utterances, options, inBatch).catch((error: unknown) => {
        // One request's options must not fail the others that it was merged with.
        if (!isBadOption(error)) throw error;
        return utterances.map(({ id }) => failure(id, error));
      });
      for (const [position, place] of [...batch.keys()].entries()) answers[place] = scored[position];
      done += batch.size;
      batch = new Map();
      frames = 0;
    }
  }

  try {
    for (const group of groups.values()) await runGroup(group);
  } catch (error) {
    if (turns.signal?.aborted) return [];
    throw error;
  }
  return answers;
}

function isBadOption(error: unknown): boolean {
  return error instanceof WebgopError && (error.code === "usage" || error.code === "unsupported-method");
}
