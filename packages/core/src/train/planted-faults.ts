import { NOTHING } from "../gop/identifier.ts";
import { sum } from "../math/numeric.ts";
import type { Random } from "../math/random.ts";
import { oncePer } from "../once.ts";
import { articulatoryDistance } from "../text/articulation.ts";
import type { Confusion } from "../text/pack.ts";
import type { Phone, Pronunciation } from "../text/prompt.ts";
import { type EditedUtterance, type Excerpt, type Fault, isWellSaid } from "./prompt-edits.ts";

/** A rival that is this much further away in articulation is e times less likely. */
const FALL = 0.11;
/** Any phone may stand for any other. */
const FAR_SHARE = 0.08;
/** Of added sounds: a run of them, as from a slip in typing; else one consonant, mostly as an ending. */
const RUN_SHARE = 0.15;
const ENDING_SHARE = 0.6;

/** phones × phones: each rival's share of a phone's substitutions, by articulation alone. 0 for silence and for itself. */
export const closeness = oncePer((phones: Phone[]): number[][] =>
  phones.map((phone) => {
    const isRival = (other: Phone): boolean => other !== phone && other.kind !== "silence" && phone.kind !== "silence";
    const near = phones.map((other) => (isRival(other) ? Math.exp(-articulatoryDistance(phone, other) / FALL) : 0));
    const [total, rivals] = [sum(near), phones.filter(isRival).length];
    return near.map((weight) => (weight > 0 ? ((1 - FAR_SHARE) * weight) / total + FAR_SHARE / rivals : 0));
  }),
);

function draw(shares: number[], random: Random): number {
  let left = random.uniform(0, sum(shares));
  const drawn = shares.findIndex((share) => {
    left -= share;
    return left < 0;
  });
  return drawn < 0 ? shares.findLastIndex((share) => share > 0) : drawn;
}

/** A changed pronunciation, and what was said for each of its changed phones. */
type Change = (said: Pronunciation, phoneSet: Phone[], random: Random) => [Pronunciation, Omit<Fault, "word">[]];

function replaced(
  { phones, stress }: Pronunciation,
  at: number,
  expected: number,
  phoneSet: Phone[],
): ReturnType<Change> {
  const marked = phoneSet[expected].kind === "vowel" ? (stress[at] < 0 ? 1 : stress[at]) : -1;
  return [{ phones: phones.with(at, expected), stress: stress.with(at, marked) }, [{ phone: at, said: phones[at] }]];
}

/** The prompt asks for a sound near the one that was said, as a learner's substitution would have it. */
export const substituteSound: Change = (said, phoneSet, random) => {
  const at = random.integer(said.phones.length);
  return replaced(said, at, draw(closeness(phoneSet)[said.phones[at]], random), phoneSet);
};

/** The prompt asks for a sound that learners are known to merge with the one that was said, if the word has any. */
export function confuseSound(confusions: Confusion[]): Change {
  const pairs = confusions.flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]);
  return (said, phoneSet, random) => {
    const choices = said.phones.flatMap((phone, at) =>
      pairs
        .filter(([own]) => own === phoneSet[phone].symbol)
        .map(([, other]) => ({ at, expected: phoneSet.findIndex(({ symbol }) => symbol === other) }))
        .filter(({ expected }) => expected >= 0),
    );
    if (choices.length === 0) return [said, []];
    const { at, expected } = random.choose(choices);
    return replaced(said, at, expected, phoneSet);
  };
}

/** The prompt asks for sounds that nobody said. */
export const addSounds: Change = ({ phones, stress }, phoneSet, random) => {
  const at = random.chance(ENDING_SHARE) ? phones.length : random.integer(phones.length);
  const ofKind = (kind: Phone["kind"]): number[] =>
    [...phoneSet.keys()].filter((p) => phoneSet[p].kind === kind && p !== phones[at - 1] && p !== phones[at]);
  const endings = ofKind("consonant").filter((p) => ["s", "z", "t", "d"].includes(phoneSet[p].ipa));
  const choices =
    endings.length > 0 && random.chance(0.5) ? endings : ofKind(random.chance(0.85) ? "consonant" : "vowel");
  if (choices.length === 0) return [{ phones, stress }, []];
  const run = at === phones.length && phones.length > 2 && random.chance(RUN_SHARE);
  const added = run ? phones.slice(-4) : [random.choose(choices)];
  const marks = added.map((p) => (phoneSet[p].kind === "vowel" ? 0 : -1));
  const changed = { phones: phones.toSpliced(at, 0, ...added), stress: stress.toSpliced(at, 0, ...marks) };
  return [changed, added.map((_, i) => ({ phone: at + i, said: run ? undefined : NOTHING }))];
};

/** Changes one well-said word, and each other with the chance `share`: a poor reader makes many mistakes at once. */
export function plantFaults(
  excerpt: Excerpt,
  change: Change,
  share: number,
  phoneSet: Phone[],
  random: Random,
): EditedUtterance[] {
  const words = [...excerpt.words];
  const faults: Fault[] = [];
  for (const word of random.shuffled(words.keys())) {
    const said = excerpt.spoken[word];
    const weight = said.phones.length < 3 && words.length > 1 ? 0.3 : 1;
    if (!isWellSaid(excerpt, word) || !random.chance(weight * (faults.length > 0 ? share : 1))) continue;
    const [pronunciation, own] = change(said, phoneSet, random);
    if (words[word].pronunciations.some(({ phones }) => phones.join() === pronunciation.phones.join())) continue;
    words[word] = { text: words[word].text, pronunciations: [pronunciation] };
    faults.push(...own.map((fault) => ({ ...fault, word })));
  }
  return faults.length > 0 ? [{ ...excerpt, words, edit: { kind: "planted", faults } }] : [];
}
