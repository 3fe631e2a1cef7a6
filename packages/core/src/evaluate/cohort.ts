import { Bootstrap, type Interval } from "./bootstrap.ts";
import { MISPRONOUNCED_BELOW } from "./labels.ts";
import type { RatedUtterance } from "./rated-corpus.ts";
import { isPresent, type Level, type Series } from "./series.ts";
import { addPair, correlationOf, type Detection, detectionOf, emptySums, type Sums } from "./statistics.ts";

/** Pearson's r over `count` items; null where it is undefined. */
export interface Correlation {
  r: number | null;
  interval: Interval | null;
  count: number;
}

export interface Verdicts extends Detection {
  /** Of F1. */
  interval: Interval | null;
  phones: number;
  mispronounced: number;
  flagged: number;
}

/** Two speakers always lie on a line. */
const FEWEST_POINTS = 3;

function total(bySpeaker: Sums[]): Sums {
  return bySpeaker.reduce((all, sums) => all.map((sum, k) => sum + sums[k]), emptySums());
}

/** Some of a corpus's utterances, by speaker. An utterance whose speaker is unknown is resampled as one of its own. */
export class Cohort {
  readonly utterances: number;
  /** How many are known. They come first in the numbering. */
  readonly speakers: number;
  /** By utterance; -1 outside the cohort. */
  private readonly speakerOf: Int32Array;
  private readonly size: number;
  private readonly bootstrap: Bootstrap;

  constructor(
    all: readonly RatedUtterance[],
    isMember: (utterance: RatedUtterance) => boolean,
    private readonly seed: number,
  ) {
    const members = all.filter(isMember);
    // Sorted, so that the intervals do not depend on the order of the results.
    const names = [...new Set(members.flatMap(({ speaker }) => speaker ?? []))].sort();
    const strangers = members.flatMap(({ speaker, id }) => (speaker === undefined ? id : [])).sort();
    const byName = new Map(names.map((name, i) => [name, i]));
    const byId = new Map(strangers.map((id, i) => [id, names.length + i]));
    this.speakerOf = Int32Array.from(all, (utterance) => {
      if (!isMember(utterance)) return -1;
      return (utterance.speaker === undefined ? byId.get(utterance.id) : byName.get(utterance.speaker)) as number;
    });
    this.utterances = members.length;
    this.speakers = names.length;
    this.size = names.length + strangers.length;
    this.bootstrap = new Bootstrap(this.size, seed);
  }

  /** The items of a series that count here. */
  items(series: Series): number[] {
    const items: number[] = [];
    for (let i = 0; i < series.values.length; i++) {
      if (this.speakerOf[series.utterances[i]] >= 0 && isPresent(series, i)) items.push(i);
    }
    return items;
  }

  /** Each known speaker's mean value and mean rating; NaN for one with no items. */
  speakerMeans(series: Series): { values: number[]; ratings: number[] } {
    const sums = this.sumBySpeaker(series, (own, i) => {
      const weight = series.weights?.[i] ?? 1;
      own[0] += 1;
      own[1] += series.ratings[i];
      own[2] += weight;
      own[3] += weight * series.values[i];
    }).slice(0, this.speakers);
    return { values: sums.map((own) => own[3] / own[2]), ratings: sums.map((own) => own[1] / own[0]) };
  }

  correlation(series: Series, level: Level): Correlation {
    let bySpeaker: Sums[];
    if (level === "speaker") {
      const { values, ratings } = this.speakerMeans(series);
      bySpeaker = values.map(emptySums);
      for (const [s, sums] of bySpeaker.entries()) if (!Number.isNaN(values[s])) addPair(sums, values[s], ratings[s]);
    } else {
      bySpeaker = this.sumBySpeaker(series, (sums, i) => addPair(sums, series.values[i], series.ratings[i]));
    }
    const all = total(bySpeaker);
    const r = level === "speaker" && all[0] < FEWEST_POINTS ? null : correlationOf(all);
    const bootstrap = bySpeaker.length === this.size ? this.bootstrap : new Bootstrap(bySpeaker.length, this.seed);
    return { r, interval: r === null ? null : bootstrap.interval(bySpeaker, correlationOf), count: all[0] };
  }

  /** How well the flags on a phone-level series find the mispronounced phones. */
  verdicts(series: Series, isFlagged: (item: number) => boolean): Verdicts {
    const bySpeaker = this.sumBySpeaker(series, (sums, i) => {
      const [flag, wrong] = [Number(isFlagged(i)), Number(series.ratings[i] < MISPRONOUNCED_BELOW)];
      sums[0] += 1;
      sums[1] += flag * wrong;
      sums[2] += flag;
      sums[3] += wrong;
    });
    const [phones, hits, flagged, mispronounced] = total(bySpeaker);
    const interval = this.bootstrap.interval(bySpeaker, (sums) =>
      sums[3] > 0 ? detectionOf(sums[1], sums[2], sums[3]).f1 : null,
    );
    return { ...detectionOf(hits, flagged, mispronounced), interval, phones, mispronounced, flagged };
  }

  private sumBySpeaker(series: Series, add: (sums: Sums, item: number) => void): Sums[] {
    const bySpeaker = Array.from({ length: this.size }, emptySums);
    for (const item of this.items(series)) add(bySpeaker[this.speakerOf[series.utterances[item]]], item);
    return bySpeaker;
  }
}
