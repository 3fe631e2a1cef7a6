import { type Consonant, SONORITY, type Vowel } from "./articulation.ts";

/** Every how-to step, in English. Apps translate by these codes, so none may be renamed or change its meaning. */
export const STEPS = {
  "close-bilabial": "press your lips together",
  "close-labiodental": "press your top teeth on your lower lip",
  "close-dental": "press your tongue tip on your top teeth",
  "close-alveolar": "press your tongue tip just behind your top teeth",
  "close-postalveolar": "press your tongue just behind the ridge above your top teeth",
  "close-retroflex": "curl your tongue tip back against the roof of your mouth",
  "close-palatal": "press the middle of your tongue on the roof of your mouth",
  "close-velar": "press the back of your tongue on the roof of your mouth",
  "close-uvular": "press the back of your tongue far back in your mouth",
  "close-glottal": "close your throat for an instant",
  "narrow-bilabial": "bring your lips close together",
  "narrow-labiodental": "rest your top teeth on your lower lip",
  "narrow-dental": "put your tongue tip lightly between your teeth",
  "narrow-alveolar": "hold your tongue tip just behind your top teeth",
  "narrow-postalveolar": "pull your tongue back a little, with your lips rounded",
  "narrow-retroflex": "curl your tongue tip back",
  "narrow-palatal": "raise the middle of your tongue towards the roof of your mouth",
  "narrow-velar": "raise the back of your tongue towards the roof of your mouth",
  "narrow-uvular": "raise the back of your tongue far back in your mouth",
  "narrow-glottal": "keep your mouth open and relaxed",
  "narrow-rhotic": "pull your tongue back without letting it touch the roof of your mouth",
  "narrow-rounded": "round your lips tightly without touching your teeth",

  "air-stop-voiced": "let go gently with your voice on",
  "air-stop-voiceless": "let go with a puff of air",
  "air-affricate-voiced": "let go slowly with a buzz",
  "air-affricate-voiceless": "let go slowly with a hiss",
  "air-fricative-voiced": "push air through with a buzz",
  "air-fricative-voiceless": "blow air through, with no voice",
  "air-nasal": "hum through your nose",
  "air-trill": "let the air make it flutter",
  "air-tap": "touch just once, very quickly",
  "air-lateral": "let the air flow round the sides of your tongue",
  "air-approximant": "glide smoothly on to the next sound",
  "air-breath": "breathe out softly through an open mouth",
  "air-stop-not-nasal": "let the air burst out of your mouth, not your nose",
  "air-lateral-not-nasal": "let the air flow round the sides of your tongue, not through your nose",
  "air-unbroken": "leave a narrow gap and let the air flow without a break",
  "air-stop-first": "stop the air first, then let it out with a short hiss",
  "air-aspirated": "let go with a strong puff of air",
  "air-unaspirated": "let go cleanly, with no puff of air",

  "voice-on": "turn your voice on, so that you feel your throat buzz",
  "voice-off-breath": "turn your voice off and use only breath",
  "voice-off-puff": "turn your voice off and use a stronger puff of air",

  "jaw-wide": "open your mouth wide",
  "jaw-half": "open your mouth halfway",
  "jaw-little": "open your mouth a little",
  "jaw-closed": "keep your mouth almost closed",
  "jaw-open-more": "open your mouth more",
  "jaw-open-slightly": "open your mouth a little more",
  "jaw-close-more": "close your mouth more",
  "jaw-close-slightly": "close your mouth a little more",
  "lips-round": "round your lips",
  "lips-round-tightly": "round your lips tightly",
  "lips-unround": "keep your lips unrounded",
  "lips-spread": "spread your lips as in a smile",
  "lips-relax": "relax your lips",
  "tongue-forward": "bring your tongue forward",
  "tongue-back": "pull your tongue back",
  "tongue-relax": "relax your tongue",
  "tongue-rhotic": 'pull your tongue back and raise its tip, as for "r"',
  "tongue-tip-down": "keep your tongue tip down",

  "hold-longer": "hold it longer",
  "hold-short": "keep it short",
  "hold-steady": "hold the sound steady",
  "hold-initial": "keep your tongue where the consonant put it, and let your voice buzz",
  "start-ee": 'start from a quick "ee"',
  "start-oo": 'start from a quick "oo"',
  "start-rounded-ee": 'start from a quick "ee" with your lips rounded',
  "end-n": "end with your tongue tip behind your top teeth",
  "end-ng": 'end with the back of your tongue raised, as in "sing"',
  "end-open": "end on the vowel, with no hum through your nose",
  "glide-r": 'glide towards "r"',
  "glide-uh": 'glide towards "uh"',
  "glide-ee": 'glide towards "ee"',
  "glide-oo": 'glide towards "oo"',
};

export type Step = keyof typeof STEPS;

/** Tense and lax vowels, which learners tell apart by length more easily than by height. */
const TENSE_AND_LAX = ["iɪ", "uʊ", "yʏ"];
/** By a vowel's height. */
const JAW = ["wide", "wide", "half", "half", "little", "little", "closed"] as const;

function position({ place, manner, vowel }: Consonant): Step {
  if (vowel?.rhotic) return "narrow-rhotic";
  if (vowel?.rounded) return "narrow-rounded";
  return `${manner === "fricative" || manner === "approximant" || manner === "trill" ? "narrow" : "close"}-${place}`;
}

function airflow({ manner, voiced }: Consonant): Step {
  const obstruent = manner === "stop" || manner === "affricate" || manner === "fricative";
  return obstruent ? `air-${manner}-${voiced ? "voiced" : "voiceless"}` : `air-${manner}`;
}

export function consonantRecipe(target: Consonant): Step[] {
  if (target.place === "glottal" && target.manner === "fricative") return ["air-breath"];
  return target.vowel?.rhotic ? [position(target)] : [position(target), airflow(target)];
}

function mannerChange({ manner }: Consonant, actual: Consonant): Step[] {
  if (actual.manner === "nasal" && (manner === "stop" || manner === "lateral")) return [`air-${manner}-not-nasal`];
  if (manner === "fricative" && SONORITY[actual.manner] < SONORITY.fricative) return ["air-unbroken"];
  return actual.manner === "fricative" && manner === "affricate" ? ["air-stop-first"] : [];
}

/** Names the difference where there is just one. With more, it is simpler to describe the sound afresh. */
export function consonantChange(target: Consonant, actual: Consonant): Step[] {
  const [place, manner, voiced] = (["place", "manner", "voiced"] as const).map((key) => target[key] !== actual[key]);
  if (Number(place) + Number(manner) + Number(voiced) !== 1 || target.vowel || target.place === "glottal") return [];
  if (place) return [position(target)];
  if (manner) return mannerChange(target, actual);
  if (target.voiced) return ["voice-on"];
  return [target.manner === "fricative" ? "voice-off-breath" : "voice-off-puff"];
}

function shape({ height, backness, rounded, rhotic }: Vowel): Step[] {
  if (rhotic) return ["tongue-rhotic"];
  const jaw: Step = `jaw-${JAW[Math.round(height)]}`;
  if (rounded) return backness < 1 ? [jaw, "tongue-forward", "lips-round"] : [jaw, "lips-round"];
  if (backness < 0.5) return [jaw, backness < 0.25 ? "lips-spread" : "lips-relax"];
  return height === 0 && backness < 1.5 ? [jaw] : [jaw, backness > 1.5 ? "tongue-back" : "tongue-relax"];
}

function glideTo({ height, backness, rhotic }: Vowel): Step {
  if (rhotic) return "glide-r";
  if (height < 4) return "glide-uh";
  return backness < 1 ? "glide-ee" : "glide-oo";
}

export function vowelRecipe(target: Vowel): Step[] {
  return target.glide ? [...shape(target), glideTo(target.glide)] : shape(target);
}

/** By the two vowels' IPA. */
export function lengthChange(expected: string, heard: string): Step[] {
  if (TENSE_AND_LAX.includes(expected + heard))
    return ["hold-longer", expected === "i" ? "lips-spread" : "lips-round-tightly"];
  if (TENSE_AND_LAX.includes(heard + expected)) return ["hold-short", "tongue-relax", "lips-relax"];
  if (expected === `${heard}ː`) return ["hold-longer"];
  return heard === `${expected}ː` ? ["hold-short"] : [];
}

/** The two largest differences. */
export function vowelChange(target: Vowel, actual: Vowel): Step[] {
  if (target.rhotic && !actual.rhotic) return ["tongue-rhotic"];
  if (target.glide) return [];
  const higher = target.height - actual.height;
  const further = target.backness - actual.backness;
  const differences: [number, Step][] = [
    [actual.rhotic && !target.rhotic ? 9 : 0, "tongue-tip-down"],
    [actual.glide ? 8 : 0, "hold-steady"],
    [target.rounded === actual.rounded ? 0 : 2.5, target.rounded ? "lips-round" : "lips-unround"],
    [Math.abs(higher), `jaw-${higher > 0 ? "close" : "open"}-${Math.abs(higher) > 2 ? "more" : "slightly"}`],
    [2 * Math.abs(further), further > 0 ? "tongue-back" : "tongue-forward"],
  ];
  const largest = differences.filter(([size]) => size >= 1).sort(([a], [b]) => b - a);
  return largest.slice(0, 2).map(([, step]) => step);
}
