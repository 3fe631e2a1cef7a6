import { articulationOf, type Consonant, type Manner, type Place, SONORITY, type Vowel } from "./articulation.ts";
import type { Phone } from "./prompt.ts";

export { articulatoryDistance } from "./articulation.ts";

const EXAMPLES = new Map(
  `ɑ father, æ cat, ʌ cup, ə about, ɔ law, aʊ now, aɪ my, ɛ bed, ɝ bird, ɚ butter, eɪ day, ɪ sit, i see, oʊ go, ɔɪ boy,
  ʊ book, u food, b bee, tʃ chair, d do, ð this, f fan, ɡ go, h hat, dʒ jump, k key, l leg, m me, n no, ŋ sing, p pen,
  ɹ red, s see, ʃ she, t tea, θ think, v van, w we, j yes, z zoo, ʒ measure`
    .split(/,\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** Where the mouth closes, for stops, nasals and laterals. */
const CLOSE_AT: Record<Place, string> = {
  bilabial: "press your lips together",
  labiodental: "press your top teeth on your lower lip",
  dental: "press your tongue tip on your top teeth",
  alveolar: "press your tongue tip just behind your top teeth",
  postalveolar: "press your tongue just behind the ridge above your top teeth",
  retroflex: "curl your tongue tip back against the roof of your mouth",
  palatal: "press the middle of your tongue on the roof of your mouth",
  velar: "press the back of your tongue on the roof of your mouth",
  uvular: "press the back of your tongue far back in your mouth",
  glottal: "close your throat for an instant",
};

/** Where it only narrows. */
const NARROW_AT: Record<Place, string> = {
  bilabial: "bring your lips close together",
  labiodental: "rest your top teeth on your lower lip",
  dental: "put your tongue tip lightly between your teeth",
  alveolar: "hold your tongue tip just behind your top teeth",
  postalveolar: "pull your tongue back a little, round your lips",
  retroflex: "curl your tongue tip back",
  palatal: "raise the middle of your tongue towards the roof of your mouth",
  velar: "raise the back of your tongue towards the roof of your mouth",
  uvular: "raise the back of your tongue far back in your mouth",
  glottal: "keep your mouth open and relaxed",
};

const AIRFLOW: Record<Manner, string> = {
  stop: "stop the air fully, then let it burst out",
  affricate: "stop the air first, then let it out with a short hiss",
  fricative: "let the air flow without a break",
  nasal: "hum through your nose",
  trill: "let the air make it flutter",
  tap: "touch just once, very quickly",
  lateral: "let the air flow round the sides of your tongue",
  approximant: "glide smoothly on to the next sound",
};

/** Tense and lax vowels, which learners tell apart by length more easily than by height. */
const TENSE_AND_LAX = ["iɪ", "uʊ", "yʏ"];

/**
 * One sentence on how to get from the sound that was heard to the one expected. `heard` is null where the sound was
 * dropped, and `expected` itself where it was unclear. Undefined for silence.
 */
export function advise(expected: Phone, heard: Phone | null): string | undefined {
  if (expected.kind === "silence") return undefined;
  // A phone whose symbol is its IPA comes from another language's lexicon, where English examples would mislead.
  const example = expected.symbol === expected.ipa ? undefined : EXAMPLES.get(expected.ipa);
  const sound = `/${expected.ipa}/${example ? ` as in "${example}"` : ""}`;
  const target = articulationOf(expected);
  const recipe = target && (target.kind === "vowel" ? vowelRecipe(target) : consonantRecipe(target));
  if (heard === null || heard.kind === "silence") return sentence(`Do not leave out ${sound}`, recipe);
  if (heard.ipa === expected.ipa) return sentence(`Say ${sound} more clearly`, recipe);
  const actual = articulationOf(heard);
  let change: string | undefined;
  if (target?.kind === "consonant" && actual?.kind === "consonant") change = consonantChange(target, actual);
  if (target?.kind === "vowel" && actual?.kind === "vowel") {
    change = lengthChange(expected.ipa, heard.ipa) ?? vowelChange(target, actual);
  }
  return sentence(`Say ${sound}, not /${heard.ipa}/`, change ?? recipe);
}

function sentence(what: string, how: string | undefined): string {
  return how ? `${what}: ${how}.` : `${what}.`;
}

function position({ place, manner, vowel }: Consonant): string {
  if (vowel?.rhotic) return "pull your tongue back without letting it touch the roof of your mouth";
  if (vowel?.rounded) return "round your lips tightly without touching your teeth";
  return (manner === "fricative" || manner === "approximant" || manner === "trill" ? NARROW_AT : CLOSE_AT)[place];
}

function consonantRecipe(target: Consonant): string {
  if (target.place === "glottal" && target.manner === "fricative") return "breathe out softly through an open mouth";
  if (target.vowel?.rhotic) return position(target);
  return `${position(target)} and ${airflow(target)}`;
}

function airflow({ manner, voiced }: Consonant): string {
  if (manner === "stop") return voiced ? "let go gently with your voice on" : "let go with a puff of air";
  if (manner === "affricate") return voiced ? "let go slowly with a buzz" : "let go slowly with a hiss";
  if (manner === "fricative") return voiced ? "push air through with a buzz" : "blow air through, with no voice";
  return AIRFLOW[manner];
}

/** Names the difference where there is just one. With more, it is simpler to describe the sound afresh. */
function consonantChange(target: Consonant, actual: Consonant): string | undefined {
  const [place, manner, voiced] = (["place", "manner", "voiced"] as const).map((key) => target[key] !== actual[key]);
  if (Number(place) + Number(manner) + Number(voiced) !== 1 || target.vowel || target.place === "glottal")
    return undefined;
  if (place) return position(target);
  if (manner) {
    if (target.manner === "stop" && actual.manner === "nasal")
      return "let the air burst out of your mouth, not your nose";
    if (target.manner === "lateral" && actual.manner === "nasal") return `${AIRFLOW.lateral}, not through your nose`;
    if (target.manner === "fricative" && SONORITY[actual.manner] < SONORITY.fricative)
      return `leave a narrow gap and ${AIRFLOW.fricative}`;
    return actual.manner === "fricative" && target.manner === "affricate" ? AIRFLOW.affricate : undefined;
  }
  if (target.voiced) return "turn your voice on, so that you feel your throat buzz";
  return `turn your voice off and use ${target.manner === "fricative" ? "only breath" : "a stronger puff of air"}`;
}

function shape({ height, backness, rounded, rhotic }: Vowel): string {
  if (rhotic) return "your tongue pulled back and its tip raised";
  const jaw = ["wide open", "wide open", "half open", "half open", "a little open", "a little open", "almost closed"];
  const mouth = `your mouth ${jaw[Math.round(height)]}`;
  if (rounded) return `${mouth}${backness < 1 ? ", your tongue forward" : ""} and your lips rounded`;
  if (backness < 0.25) return `${mouth} and your lips spread`;
  if (backness < 0.5) return `${mouth} and your lips relaxed`;
  return height === 0 && backness < 1.5 ? mouth : `${mouth} and your tongue ${backness > 1.5 ? "back" : "relaxed"}`;
}

function glideTo({ height, backness, rhotic }: Vowel): string {
  if (rhotic) return 'glide towards "r"';
  if (height < 4) return 'glide towards "uh"';
  return backness < 1 ? 'glide towards "ee"' : 'glide towards "oo"';
}

function vowelRecipe(target: Vowel): string {
  if (target.glide) return `start with ${shape(target)}, then ${glideTo(target.glide)}`;
  return `make it with ${shape(target)}`;
}

function lengthChange(expected: string, heard: string): string | undefined {
  if (TENSE_AND_LAX.includes(expected + heard)) {
    return `hold it longer, with your lips ${expected === "i" ? "spread in a smile" : "tightly rounded"}`;
  }
  if (TENSE_AND_LAX.includes(heard + expected)) return "keep it short, and relax your tongue and lips";
  if (expected === `${heard}ː`) return "hold it longer";
  return heard === `${expected}ː` ? "keep it short" : undefined;
}

/** The two largest differences. */
function vowelChange(target: Vowel, actual: Vowel): string | undefined {
  if (target.rhotic && !actual.rhotic) return 'pull your tongue back and raise its tip, as for "r"';
  if (target.glide) return undefined;
  const higher = target.height - actual.height;
  const further = target.backness - actual.backness;
  const differences: [number, string][] = [
    [actual.rhotic && !target.rhotic ? 9 : 0, "keep your tongue tip down"],
    [actual.glide ? 8 : 0, "hold the sound steady"],
    [target.rounded === actual.rounded ? 0 : 2.5, target.rounded ? "round your lips" : "keep your lips unrounded"],
    [
      Math.abs(higher),
      `${higher > 0 ? "close" : "open"} your mouth ${Math.abs(higher) > 2 ? "more" : "a little more"}`,
    ],
    [2 * Math.abs(further), further > 0 ? "pull your tongue back" : "bring your tongue forward"],
  ];
  const largest = differences.filter(([size]) => size >= 1).sort(([a], [b]) => b - a);
  return largest.length > 0
    ? largest
        .slice(0, 2)
        .map(([, advice]) => advice)
        .join(" and ")
    : undefined;
}
