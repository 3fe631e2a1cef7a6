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
import type { Phone } from "./prompt.ts";

export { articulatoryDistance } from "./articulation.ts";

const EXAMPLES = new Map(
  `ɑ father, æ cat, ʌ cup, ə about, ɔ law, aʊ now, aɪ my, ɛ bed, ɝ bird, ɚ butter, eɪ day, ɪ sit, i see, oʊ go, ɔɪ boy,
  ʊ book, u food, b bee, tʃ chair, d do, ð this, f fan, ɡ go, h hat, dʒ jump, k key, l leg, m me, n no, ŋ sing, p pen,
  ɹ red, s sun, ʃ she, t tea, θ think, v van, w we, j yes, z zoo, ʒ measure`
    .split(/,\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** The same advice twice: a sentence in English, and its parts. */
export interface Advice {
  advice: string;
  guidance: Guidance;
}

function named({ symbol, ipa }: Phone): NamedSound {
  // A phone whose symbol is its IPA comes from another language's lexicon, where English examples would mislead.
  const example = symbol === ipa ? undefined : EXAMPLES.get(ipa);
  return { phone: symbol, ipa, ...(example && { example }) };
}

function inWords(phone: Phone): string {
  const { ipa, example } = named(phone);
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
export function advise(expected: Phone, heard: Phone | null): Advice | undefined {
  if (expected.kind === "silence") return undefined;
  const give = (code: string, what: string, steps: Step[], other?: Phone): Advice => ({
    advice: sentence(what, steps),
    guidance: { code, expected: named(expected), ...(other && { heard: named(other) }), steps },
  });
  const sound = inWords(expected);
  if (heard === null || heard.kind === "silence") return give("omitted", `Do not leave out ${sound}`, recipe(expected));
  if (heard.ipa === expected.ipa) return give("unclear", `Say ${sound} more clearly`, recipe(expected));
  return give("substituted", `Say ${sound}, not ${inWords(heard)}`, change(expected, heard), heard);
}

/** For a vowel after a word's last consonant. */
export function adviseOnAddedVowel(heard: Phone): Advice {
  return {
    advice: "End the word on its consonant, with no vowel after it.",
    guidance: { code: "added-vowel", heard: named(heard), steps: [] },
  };
}
