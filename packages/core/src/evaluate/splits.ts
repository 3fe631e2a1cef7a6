import { average, quantile } from "../math/numeric.ts";
import type { RatedUtterance } from "./rated-corpus.ts";

export const SPLITS = ["gender", "age", "proficiency", "length"] as const;
export type Split = (typeof SPLITS)[number];

/** By speaker. */
export interface SpeakerFacts {
  gender?: ReadonlyMap<string, string>;
  age?: ReadonlyMap<string, number>;
}

export interface Group {
  name: string;
  members: Set<RatedUtterance>;
}

interface Grouping {
  order: string[];
  groupOf(utterance: RatedUtterance): string | undefined;
}

const ADULT_FROM = 18;
const PROFICIENCIES = ["beginner", "intermediate", "advanced"];
const LENGTHS: [most: number, name: string][] = [
  [1, "1 word"],
  [5, "2-5 words"],
  [8, "6-8 words"],
  [Number.POSITIVE_INFINITY, "9+ words"],
];

/** The ratings that rank speakers, by the first of these that the labels have. */
const RATINGS: ((utterance: RatedUtterance) => number[] | number)[] = [
  ({ label }) => label.total ?? [],
  ({ label }) => label.accuracy ?? [],
  ({ label }) => label.words.flatMap((word) => word.accuracy ?? word.total ?? []),
  ({ label }) => label.words.flatMap((word) => word.phoneScores ?? []),
];

/** Thirds of the speakers, by the raters' mean. */
function byProficiency(utterances: readonly RatedUtterance[]): Grouping {
  const ratingsOf = RATINGS.find((choice) => utterances.flatMap(choice).length > 0) ?? RATINGS[0];
  const ratings = new Map<string | undefined, number[]>();
  for (const utterance of utterances.filter(({ speaker }) => speaker !== undefined)) {
    const own = ratings.get(utterance.speaker) ?? [];
    own.push(...[ratingsOf(utterance)].flat());
    if (own.length > 0) ratings.set(utterance.speaker, own);
  }
  const means = new Map([...ratings].map(([speaker, own]) => [speaker, average(own)]));
  const sorted = Float64Array.from(means.values()).sort();
  const cuts = [1 / 3, 2 / 3].map((share) => quantile(sorted, share));
  return {
    order: PROFICIENCIES,
    groupOf({ speaker }) {
      const own = means.get(speaker);
      return own === undefined ? undefined : PROFICIENCIES[cuts.filter((cut) => own > cut).length];
    },
  };
}

function groupingFor(split: Split, utterances: readonly RatedUtterance[], facts: SpeakerFacts): Grouping {
  switch (split) {
    case "gender":
      return {
        order: [...new Set(facts.gender?.values())].sort(),
        groupOf: ({ speaker }) => facts.gender?.get(speaker ?? ""),
      };
    case "age":
      return {
        order: ["children", "adults"],
        groupOf({ speaker }) {
          const age = facts.age?.get(speaker ?? "");
          return age === undefined ? undefined : age < ADULT_FROM ? "children" : "adults";
        },
      };
    case "proficiency":
      return byProficiency(utterances);
    case "length":
      return {
        order: LENGTHS.map(([, name]) => name),
        groupOf: ({ values }) => LENGTHS.find(([most]) => values.length <= most)?.[1],
      };
  }
}

/** The groups that have members, with "unknown" last. None if nothing is known. */
export function groupsOf(split: Split, utterances: readonly RatedUtterance[], facts: SpeakerFacts): Group[] {
  const { order, groupOf } = groupingFor(split, utterances, facts);
  const names = utterances.map(groupOf);
  if (names.every((name) => name === undefined)) return [];
  return [...new Set([...order, "unknown"])]
    .map((name) => ({ name, members: new Set(utterances.filter((_, u) => (names[u] ?? "unknown") === name)) }))
    .filter(({ members }) => members.size > 0);
}
