import { consonantRecipe, type Step, vowelChange, vowelRecipe } from "../advice-steps.ts";
import { articulationOf, type Consonant, type Vowel } from "../articulation.ts";
import type { Phone, Phonology } from "../prompt.ts";
import { EXAMPLES } from "./phones.ts";
import { TONES } from "./tones.ts";

/** Mandarin's stops and affricates are all voiceless, and differ in breath. */
function initialSteps(target: Consonant, actual?: Consonant): Step[] {
  const [position, air] = consonantRecipe(target);
  const place: Step[] = target.place === "palatal" ? ["tongue-tip-down", position] : [position];
  if (target.manner !== "stop" && target.manner !== "affricate") {
    return actual?.manner === target.manner && actual.voiced === target.voiced ? place : [...place, air];
  }
  const breath = target.aspirated ? "air-aspirated" : "air-unaspirated";
  if (actual?.manner !== target.manner) return [...place, breath];
  if (actual.place === target.place) return [breath];
  return !actual.aspirated === !target.aspirated ? place : [...place, breath];
}

function finalSteps(target: Vowel, actual?: Vowel): Step[] {
  const { onglide, coda } = target;
  const start: Step[] = onglide
    ? [onglide.backness > 0 ? "start-oo" : onglide.rounded ? "start-rounded-ee" : "start-ee"]
    : [];
  const end: Step[] = coda ? [coda === "velar" ? "end-ng" : "end-n"] : actual?.coda ? ["end-open"] : [];
  if (actual && actual.coda !== coda) return end;
  const change =
    actual && actual.onglide?.rounded === onglide?.rounded && actual.onglide?.backness === onglide?.backness
      ? vowelChange(target, actual)
      : [];
  return change.length > 0 ? change : [...start, ...vowelRecipe(target), ...end];
}

function advise(expected: Phone, heard?: Phone): Step[] | undefined {
  const [target, actual] = [articulationOf(expected), heard && articulationOf(heard)];
  if (expected.symbol === "-i") return ["hold-initial"];
  if (target?.kind === "consonant") return initialSteps(target, actual?.kind === "consonant" ? actual : undefined);
  return target && finalSteps(target, actual?.kind === "vowel" ? actual : undefined);
}

export const MANDARIN_PHONOLOGY: Phonology = { example: ({ symbol }) => EXAMPLES.get(symbol), advise, tones: TONES };
