import { Dispatcher, type Lane } from "./dispatcher.ts";
import type { Answer, Question, Watch } from "./job.ts";

/** Past either, a job is long. The text tells where the size of a compressed file does not. */
const BRIEF_SECONDS = 40;
const BRIEF_CHARACTERS = 500;
/** A brief run is seldom interrupted, and a long one gives way after each of the engine's steps. */
const BRIEF_SLICE_MS = 200;
const LONG_SLICE_MS = 2;

/** Keeps brief jobs from waiting for long ones: each lane runs a list of the first kind between the steps of the second. */
export class FairDispatcher<Job extends Question> {
  private readonly brief: Dispatcher<Job>;
  private readonly long: Dispatcher<Job>;

  /** `secondsOf` guesses a recording's length without decoding it. A wrong guess costs only time. */
  constructor(
    lanes: Lane<Job>[],
    jobsPerRun: number,
    private readonly secondsOf: (job: Job) => number,
  ) {
    this.brief = new Dispatcher(lanes, jobsPerRun, BRIEF_SLICE_MS);
    this.long = new Dispatcher(lanes, 1, LONG_SLICE_MS);
  }

  get capacity(): number {
    return this.brief.capacity;
  }

  ask(job: Job, watch?: Watch): Promise<Answer> {
    const isLong = job.text.length > BRIEF_CHARACTERS || this.secondsOf(job) > BRIEF_SECONDS;
    return (isLong ? this.long : this.brief).ask(job, watch);
  }

  stop(): void {
    this.brief.stop();
    this.long.stop();
  }
}

/** Of WAV at 16 kHz, and the most that compressed speech takes. */
const BYTES_PER_SECOND = 32_000;

/** A guess at the length of a file of `size` bytes. `head` is its start, if that is at hand. */
export function guessSeconds(size: number, head?: Uint8Array): number {
  const isWav = head && head.length >= 32 && String.fromCharCode(...head.subarray(8, 16)) === "WAVEfmt ";
  const stated = isWav ? new DataView(head.buffer, head.byteOffset).getUint32(28, true) : 0;
  return size / (stated || BYTES_PER_SECOND);
}
