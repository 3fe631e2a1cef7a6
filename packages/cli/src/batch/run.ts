import { WebgopError } from "@webgop/core/errors";
import { isSpeakerMethod, SpeakerNorms } from "@webgop/core/gop/speaker-norm";
import type { Model } from "@webgop/core/model/model";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";
import { releaseClaims } from "../io/claim.ts";
import { removeFile, writeAtomic } from "../io/files.ts";
import { startProgress } from "../io/progress.ts";
import { counted, formatDuration, printable, tell, warn } from "../io/terminal.ts";
import type { Scoring } from "../scoring/scoring.ts";
import { type Destination, deliver, hasContent } from "./destination.ts";
import { scoreInOrder } from "./in-order.ts";
import { Journal } from "./journal.ts";
import { corpusChecksum, replay, spotCheck } from "./resume.ts";
import { readMatchingRecord, type Settings, START_AGAIN, writeRecord } from "./run-record.ts";
import { Tally } from "./tally.ts";
import { holdYoungGeneration } from "./young-generation.ts";

export interface Batch {
  entries: CorpusEntry[];
  model: Model;
  /** With the methods resolved to names. */
  options: ScoreOptions & { methods: string[] };
  destination: Destination;
  /** What to do when the output is already there. */
  existing: "refuse" | "resume" | "replace";
  settings: Settings;
  summary?: string;
  /** Called at most once, with the entries that are left. The runner closes what it returns. */
  openScoring(entries: CorpusEntry[]): Promise<Scoring>;
}

type Files = NonNullable<Destination["files"]>;

const GO_ON = "Run the same command with --resume to go on.";

/** Scores a corpus into its destination, tells the user how it went, and gives the number of failures. */
export function runBatch(batch: Batch): Promise<number> {
  return new Run(batch).run();
}

/**
 * Outcomes go to a journal, which is what --resume reads. Where the journal is not the finished output (another
 * format, or methods that need all of a speaker's speech), a second pass turns it into that.
 */
class Run {
  private readonly tally = new Tally();
  private readonly norms?: SpeakerNorms;
  private readonly started = performance.now();
  private earlier = { total: 0, audioSeconds: 0 };
  private scoring?: Scoring;
  private journal?: Journal;

  constructor(private readonly batch: Batch) {
    if (batch.options.methods.some(isSpeakerMethod)) this.norms = new SpeakerNorms(batch.model);
  }

  async run(): Promise<number> {
    const { files } = this.batch.destination;
    try {
      const failedBefore = await (files ? this.toFiles(files) : this.toStream());
      if (failedBefore !== undefined) return failedBefore;
    } finally {
      this.journal?.close();
      await this.scoring?.close();
    }
    this.report();
    return this.tally.failed;
  }

  private async toStream(): Promise<undefined> {
    const { destination, existing } = this.batch;
    if (existing === "resume") throw new WebgopError("usage", "--resume needs a file. Name one with --out.");
    await this.start();
    if (this.norms) {
      this.journal = Journal.temporary();
      for await (const outcome of this.firstPass()) this.journal.add(outcome);
    }
    await deliver(destination, this.journal ? this.secondPass(this.journal) : this.firstPass());
    await this.writeSummary();
  }

  /** Gives the number of failures if an earlier run left nothing to do. */
  private async toFiles(files: Files): Promise<number | undefined> {
    const { destination, entries, existing, settings, options, summary } = this.batch;
    const begun = hasContent(files.journal);
    const taken = begun ? files.journal : files.occupied(entries.map(({ id }) => id));
    if (taken && existing === "refuse") {
      throw new WebgopError("usage", `${taken} already exists. Go on with --resume, or replace it with --force.`);
    }
    if (taken && existing === "resume") {
      const record = await readMatchingRecord(files.record, settings, destination.name);
      if (begun) {
        this.journal = new Journal(files.journal);
        const sample = replay(this.journal, entries, (outcome) => this.take(outcome));
        this.earlier = { total: this.tally.total, audioSeconds: this.tally.audioSeconds };
        if (!record) await spotCheck(sample, await this.start(), options, destination.name);
        if (!record) warn(`${files.record} is missing. Going on, since the last results were reproduced exactly.`);
      } else if (!record) {
        throw new WebgopError("usage", `${taken} has no record of how it was made. ${START_AGAIN}`);
      } else if (record.finished?.corpus === corpusChecksum(entries) && !summary) {
        tell(`${destination.name} is already complete. ${record.finished.failed} failed.`);
        return record.finished.failed;
      }
    }

    // Nothing is cut or replaced until scoring is known to start.
    if (this.tally.total < entries.length) await this.start();
    this.journal ??= new Journal(files.journal);
    const { journal } = this;
    journal.cut();
    await writeRecord(files.record, { settings });
    const isOutput = files.journal === destination.name;
    try {
      for await (const outcome of this.firstPass()) journal.add(outcome);
      journal.flush();
      if (this.norms || !isOutput) await deliver(destination, this.secondPass(journal));
      await this.writeSummary();
    } catch (error) {
      throw error instanceof WebgopError ? new WebgopError(error.code, `${error.message} ${GO_ON}`) : error;
    }
    if (!isOutput) {
      const finished = { corpus: corpusChecksum(entries), failed: this.tally.failed };
      await writeRecord(files.record, { settings, finished });
      journal.close();
      await removeFile(files.journal);
    }
    return undefined;
  }

  private async start(): Promise<Scoring> {
    this.scoring ??= await this.batch.openScoring(this.batch.entries.slice(this.tally.total));
    return this.scoring;
  }

  private take(outcome: Outcome): void {
    this.tally.add(outcome);
    if (!isFailure(outcome)) this.norms?.add(outcome);
  }

  private async *firstPass(): AsyncGenerator<Outcome> {
    const { entries, options, destination } = this.batch;
    const { tally, scoring } = this;
    if (!scoring) return;
    // A bar would be drawn over results that go to the same terminal.
    const hidden = !destination.files && destination.name === "standard output" && process.stdout.isTTY;
    const progress = hidden ? undefined : startProgress("Scoring", entries.length, tally.total);
    const interrupted = (signal: NodeJS.Signals): void => {
      progress?.finish();
      tell(`Stopped after ${tally.total} of ${entries.length}. ${destination.files ? GO_ON : ""}`.trimEnd());
      releaseClaims();
      // The handler has gone, so the process dies of the signal, as its parent expects.
      process.kill(process.pid, signal);
    };
    process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
    try {
      for await (const outcome of scoreInOrder(entries.slice(tally.total), scoring, options)) {
        yield outcome;
        this.take(outcome);
        if (tally.total - this.earlier.total === scoring.capacity) holdYoungGeneration();
        progress?.advance(1, tally.failed > 0 ? `${tally.failed} failed` : "");
      }
    } finally {
      process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
      progress?.finish();
    }
  }

  /** It works from the likelihoods that each result keeps, so running it again on its own output changes nothing. */
  private *secondPass(journal: Journal): Generator<Outcome> {
    for (const outcome of journal.read()) {
      yield this.norms && !isFailure(outcome) ? this.norms.apply(outcome, this.batch.options.methods) : outcome;
    }
  }

  private async writeSummary(): Promise<void> {
    const { summary } = this.batch;
    if (summary !== undefined) await writeAtomic(summary, this.tally.summary(summary));
  }

  private report(): void {
    const { tally, earlier, scoring } = this;
    const lines = [...tally.confusionLines(), ...tally.doubtLines(), ...tally.failureLines()];
    const seconds = (performance.now() - this.started) / 1000;
    const audio = tally.audioSeconds - earlier.audioSeconds;
    if (scoring && audio > 0) {
      lines.push(`${formatDuration(audio)} of audio took ${formatDuration(seconds)} on ${scoring.description}.`);
    }
    const resumed = earlier.total > 0 ? ` (${earlier.total} from an earlier run)` : "";
    lines.push(
      `${counted(tally.total, "utterance")}${resumed}: ${tally.total - tally.failed} scored, ${tally.failed} failed.`,
    );
    tell(lines.map(printable).join("\n"));
  }
}
