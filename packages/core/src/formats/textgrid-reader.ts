import { WebgopError } from "../errors.ts";

export interface Interval {
  start: number;
  end: number;
  text: string;
}

/** The marks of a point tier are intervals of no length. */
export interface Tier {
  name: string;
  kind: "interval" | "point";
  intervals: Interval[];
}

export interface TextGrid {
  start: number;
  end: number;
  tiers: Tier[];
}

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Reads both of Praat's text forms. They hold the same strings, numbers and <flags> in the same order; the long form
 * only adds labels such as `xmin =` between them.
 */
export function readTextGrid(text: string, name: string): TextGrid {
  const values = new Values(text, name);
  if (text.startsWith("ooBinaryFile")) throw values.fault("this is Praat's binary form");
  if (!/^[^"]*"ooTextFile( short)?"[^"]*"TextGrid"/.test(text)) throw values.fault("this is not a TextGrid");
  values.string();
  values.string();
  const grid: TextGrid = { ...values.span(), tiers: [] };
  // Counts are never used to allocate: one that is too large just runs into the end of the file.
  for (let left = values.flag() === "<exists>" ? values.count() : 0; left > 0; left--)
    grid.tiers.push(readTier(values));
  values.finish();
  return grid;
}

function readTier(values: Values): Tier {
  const type = values.string();
  if (type !== "IntervalTier" && type !== "TextTier") throw values.fault("a tier should start here");
  const tier: Tier = { name: values.string(), kind: type === "TextTier" ? "point" : "interval", intervals: [] };
  values.span();
  for (let left = values.count(); left > 0; left--) {
    const times = tier.kind === "point" ? values.point() : values.span();
    tier.intervals.push({ ...times, text: values.string() });
  }
  return tier;
}

class Values {
  /** A comment, an index in brackets, an opening quote, or any other word. */
  private readonly token = /![^\r\n]*|\[[\d ]*\]|"|[^\s"=[]+/g;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {}

  fault(cause: string): WebgopError {
    const line = this.text.slice(0, this.at).split(/\r\n?|\n/).length;
    const cure = 'Open it in Praat and choose "Save as text file".';
    return new WebgopError("unreadable-file", `${this.name} line ${line}: ${cause}. ${cure}`);
  }

  string(): string {
    const value = this.expect("quoted text", (token) => token.startsWith('"'));
    return value.slice(1, -1).replaceAll('""', '"');
  }

  flag(): string {
    return this.expect("<exists>", (token) => token === "<exists>" || token === "<absent>");
  }

  count(): number {
    return Number(this.expect("a count", (token) => /^\d+$/.test(token)));
  }

  point(): { start: number; end: number } {
    const time = this.time();
    return { start: time, end: time };
  }

  span(): { start: number; end: number } {
    const [start, end] = [this.time(), this.time()];
    if (end < start) throw this.fault(`the end, ${end}, comes before the start, ${start}`);
    return { start, end };
  }

  /** Values past the declared counts would be intervals lost without a word. */
  finish(): void {
    if (this.next() !== undefined) throw this.fault("there are more intervals or tiers than the file declares");
  }

  private time(): number {
    return Number(this.expect("a time such as 1.25", (token) => NUMBER.test(token) && Number.isFinite(Number(token))));
  }

  private expect(wanted: string, accepts: (token: string) => boolean): string {
    const token = this.next();
    if (token === undefined) throw this.fault(`the file ends where ${wanted} should be`);
    if (!accepts(token)) throw this.fault(`found ${JSON.stringify(token.slice(0, 40))} where ${wanted} should be`);
    return token;
  }

  private next(): string | undefined {
    for (let match = this.token.exec(this.text); match; match = this.token.exec(this.text)) {
      this.at = match.index;
      if (match[0] === '"') return this.quoted();
      if (/^[-+.\d<]/.test(match[0])) return match[0];
    }
    return undefined;
  }

  private quoted(): string {
    let close = this.text.indexOf('"', this.at + 1);
    while (close >= 0 && this.text[close + 1] === '"') close = this.text.indexOf('"', close + 2);
    if (close < 0) throw this.fault("a quote is never closed");
    this.token.lastIndex = close + 1;
    return this.text.slice(this.at, close + 1);
  }
}
