import { csvHeader, csvLines } from "@webgop/core/formats/csv";
import { Confusions } from "@webgop/core/result/confusions";
import { type Failure, isFailure, type Outcome } from "@webgop/core/result/result";
import { counted } from "../io/terminal.ts";

const SUMMARY_VERSION = 1;
const SHOWN_FAILURES = 5;
const SHOWN_SPEAKERS = 5;
const SHOWN_CONFUSIONS = 3;

/** What a batch came to. It does not grow with the number of outcomes. */
export class Tally {
  total = 0;
  failed = 0;
  /** Results whose row of the manifest may have been misread. */
  private doubtful = 0;
  private readonly firstDoubts: string[] = [];
  audioSeconds = 0;
  private readonly failuresByCode: Record<string, number> = {};
  private readonly firstFailures: Failure[] = [];
  private readonly confusions = new Confusions();

  add(outcome: Outcome): void {
    this.total++;
    if (isFailure(outcome)) {
      if (this.failed++ < SHOWN_FAILURES) this.firstFailures.push(outcome);
      this.failuresByCode[outcome.error.code] = (this.failuresByCode[outcome.error.code] ?? 0) + 1;
    } else {
      this.audioSeconds += outcome.duration;
      this.confusions.add(outcome);
      const doubt = outcome.warnings.find(({ code }) => code === "doubtful-row");
      if (doubt && this.doubtful++ < SHOWN_FAILURES) this.firstDoubts.push(`  ${outcome.id}: ${doubt.message}`);
    }
  }

  /** For people: the speakers with the most repeated confusions. */
  confusionLines(): string[] {
    const speakers = this.confusions.bySpeaker().filter(({ confusions }) => confusions.length > 0);
    if (speakers.length === 0) return [];
    speakers.sort((a, b) => b.confusions[0].count - a.confusions[0].count);
    const lines = speakers.slice(0, SHOWN_SPEAKERS).map(({ speaker, confusions }) => {
      const pairs = confusions
        .slice(0, SHOWN_CONFUSIONS)
        .map(({ expected, heard, count, total }) => `${expected} as ${heard} (${count} of ${total})`);
      return `  ${speaker || "no speaker named"}: ${pairs.join(", ")}`;
    });
    const more = speakers.length - lines.length;
    if (more > 0) lines.push(`  and ${counted(more, "more speaker")}: --summary FILE lists them all`);
    return ["Recurring confusions, by speaker:", ...lines];
  }

  /** For people: the first rows that were scored, but perhaps not as meant. */
  doubtLines(): string[] {
    return this.doubtful === 0 ? [] : [`Warning: check ${counted(this.doubtful, "row")}:`, ...this.firstDoubts];
  }

  /** For people: the first failures, then a count of each kind. */
  failureLines(): string[] {
    if (this.failed === 0) return [];
    const kinds = Object.entries(this.failuresByCode).map(([code, count]) => `${count} ${code}`);
    const lines = this.firstFailures.map(({ id, error }) => `  ${id}: ${error.message}`);
    if (this.failed > lines.length) lines.push(`  and ${this.failed - lines.length} more`);
    return [`Failures (${kinds.join(", ")}):`, ...lines];
  }

  /** The text of --summary: JSON, or the confusions alone as a table. */
  summary(path: string): string {
    const speakers = this.confusions.bySpeaker();
    if (/\.csv$/i.test(path)) {
      const rows = speakers.flatMap(({ speaker, confusions }) =>
        confusions.map(({ expected, heard, count, total }) => [speaker, expected, heard, count, total]),
      );
      return csvHeader(["speaker", "expected", "heard", "count", "total"]) + csvLines(rows);
    }
    const counts = { scored: this.total - this.failed, failed: this.failed, failures: this.failuresByCode };
    return `${JSON.stringify({ version: SUMMARY_VERSION, ...counts, speakers }, null, 2)}\n`;
  }
}
