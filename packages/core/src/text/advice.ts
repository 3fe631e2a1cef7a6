import {
  consonantChange,
  consonantRecipe,
  lengthChange,
  STEPS,
  type Step,
  vowelChange,
  vowelRecipe,
} from "./advice-steps.ts";
import { articulationOf } from "./articulation.ts";
import type { Guidance, NamedSound } from "./guidance.ts";
import type { Phone, Phonology } from "./prompt.ts";

export { articulatoryDistance } from "./articulation.ts";

/** The same advice twice: a sentence in English, and its parts. */
export interface Advice {
  advice: string;
  guidance: Guidance;
}

function named(phone: Phone, phonology: Phonology): NamedSound {
  const example = phonology.example?.(phone);
  return { phone: phone.symbol, ipa: phone.ipa, ...(example && { example }) };
}

function inWords({ ipa, example }: NamedSound): string {
  return example ? `/${ipa}/ as in "${example}"` : `/${ipa}/`;
}

function sentence(what: string, steps: Step[]): string {
  const how = steps.map((step, i) => {
    const link = i < steps.length - 1 ? ", " : step.startsWith("glide-") ? ", then " : " and ";
    return (i === 0 ? ": " : link) + STEPS[step];
  });
  return `${what}${how.join("")}.`;
}

function recipe(phone: Phone): Step[] {
  const target = articulationOf(phone);
  if (!target) return [];
  return target.kind === "vowel" ? vowelRecipe(target) : consonantRecipe(target);
}

function change(expected: Phone, heard: Phone): Step[] {
  const [target, actual] = [articulationOf(expected), articulationOf(heard)];
  const ways: Step[][] = [];
  if (target?.kind === "consonant" && actual?.kind === "consonant") ways.push(consonantChange(target, actual));
  if (target?.kind === "vowel" && actual?.kind === "vowel")
    ways.push(lengthChange(expected.ipa, heard.ipa), vowelChange(target, actual));
  return ways.find((steps) => steps.length > 0) ?? recipe(expected);
}

/**
 * How to get from the sound that was heard to the one expected. `heard` is null where the sound was dropped, and
 * `expected` itself where it was unclear. Undefined for silence.
 */
export function advise(expected: Phone, heard: Phone | null, phonology: Phonology = {}): Advice | undefined {
  if (expected.kind === "silence") return undefined;
  const sound = named(expected, phonology);
  const give = (code: string, what: string, rival?: Phone): Advice => {
    const steps = phonology.advise?.(expected, rival) ?? (rival ? change(expected, rival) : recipe(expected));
    const guidance = { code, expected: sound, ...(rival && { heard: named(rival, phonology) }), steps };
    return { advice: sentence(what, steps), guidance };
  };
  if (heard === null || heard.kind === "silence") return give("omitted", `Do not leave out ${inWords(sound)}`);
  if (heard.ipa === expected.ipa) return give("unclear", `Say ${inWords(sound)} more clearly`);
  return give("substituted", `Say ${inWords(sound)}, not ${inWords(named(heard, phonology))}`, heard);
}

/** For a vowel after a word's last consonant. */
export function adviseOnAddedVowel(heard: Phone, phonology: Phonology = {}): Advice {
  return {
    advice: "End the word on its consonant, with no vowel after it.",
    guidance: { code: "added-vowel", heard: named(heard, phonology), steps: [] },
  };
}

/** For a sound that runs into a word's first or last one, which is `expected`. */
export function adviseOnAddedSound(
  expected: Phone,
  heard: Phone,
  side: "before" | "after",
  phonology: Phonology = {},
): Advice {
  const [own, added] = [named(expected, phonology), named(heard, phonology)];
  return {
    advice: `${side === "before" ? "Start" : "End"} the word on /${own.ipa}/, with no /${added.ipa}/ ${side} it.`,
    guidance: { code: `added-${side}`, expected: own, heard: added, steps: [] },
  };
}
