// The regular differences between General American and Standard Southern British. The names in capitals are Wells's
// lexical sets. American speech has merged several, so the spelling tells them apart.
import { vowelSpans } from "../spelt-syllables.ts";
import { isBath } from "./bath.ts";
import { withDifferences } from "./differences.ts";
import { isVowel, type Sound, soundsOf } from "./sounds.ts";

/** A sound, and for a vowel its letters and those on either side. They are empty where the spelling cannot be cut. */
interface Spelt extends Sound {
  before: string;
  letters: string;
  after: string;
}

function spelt(word: string, sounds: Sound[]): Spelt[] {
  const spans = vowelSpans(word, sounds.filter(isVowel).length) ?? [];
  return sounds.map((sound) => {
    const [start, end] = (isVowel(sound) && spans.shift()) || [];
    if (start === undefined) return { ...sound, before: "", letters: "", after: "" };
    return { ...sound, before: word.slice(0, start), letters: word.slice(start, end), after: word.slice(end) };
  });
}

/** A short "o", here the capital, before "r" and a vowel: "sorry" and "forest", but not "story" or "boring". */
const SHORT_O =
  /Or(r|ange|ig|it[iy]|ic|eign|est|ehead|id$|ida|ist|on(er|ar|at)|acle|ator|izon|ence|egon|oth|is$)|^(im|a)?[mc]Oral/;

/** LOT and CLOTH against PALM, START and THOUGHT. */
function backVowel({ phone, before, letters, after }: Spelt, [next, second]: Spelt[], word: string): string {
  const afterW = letters === "a" && /(wh?|qu)$/.test(before);
  if (next?.phone === "R") {
    if (!isVowel(second)) return phone;
    if (letters === "o") return phone === "AA" || SHORT_O.test(`${before}O${after}`) ? "OH" : phone;
    return (afterW && /^r[^i]/.test(after)) || (/^a[uw]$/.test(letters) && /^r(el|en|ie|ic)/.test(after))
      ? "OH"
      : phone;
  }
  if (letters === "") return /a[uw]|ought|al[kl]/.test(word) ? "AO" : /o|wa|qua/.test(word) ? "OH" : phone;
  if (/^(au|aw|oa)/.test(letters) || (letters === "ou" && after.startsWith("ght"))) return "AO";
  if (letters === "a" && /^(l(k|l(s|e[dnr]|ing|est)?$|most|ways|so|ter|nut|rus|lp)|ter)/.test(after)) return "AO";
  return afterW || letters.includes("o") || (letters === "e" && /^[nm]/.test(after)) ? "OH" : phone;
}

/** NEAR, SQUARE and CURE, and the short vowels of "mirror", "merry" and "marry". */
function beforeR({ phone, stress, before, letters, after }: Spelt, vowelFollows: boolean): string {
  if (phone === "IH" || phone === "IY") {
    if (!vowelFollows) return "IA";
    return stress > 0 && !/^[iy]$/.test(letters) ? "IA" : phone;
  }
  if (phone === "UH" || (phone === "UW" && stress > 0)) return stress > 0 || !vowelFollows ? "UA" : phone;
  if (phone !== "EH" && phone !== "EY") return phone;
  if (!vowelFollows || /^(ai|ea|ei|ae|ay)/.test(letters)) return "EA";
  if (/[tw]h$/.test(before) && after.startsWith("re")) return "EA";
  if (letters !== "a" || after === "rily") return phone;
  return /^r(y|ing|e|i[aeou])/.test(after) && !/^r(iot|ence|eth)/.test(after) ? "EA" : "AE";
}

function vowelOf(sounds: Spelt[], i: number, word: string): string {
  const sound = sounds[i];
  const { phone, stress, before, letters, after } = sound;
  const rest = sounds.slice(i + 1);
  if (phone === "AA" || phone === "AO") return backVowel(sound, rest, word);
  if (phone === "AE") return stress > 0 && isBath(before, letters + after) ? "AA" : phone;
  if (rest[0]?.phone === "R") return beforeR(sound, isVowel(rest[1]));
  // The weak vowel of "wanted", "boxes" and "rabbit".
  const weak =
    letters === "i"
      ? !/^(l|bl|r)/.test(after)
      : letters === "e" && !/[^aeioul]l$/.test(before) && /^(d|s|st|ts?)$/.test(after);
  return phone === "AH" && stress === 0 && (weak || (letters === "a" && /^ge[sd]?$/.test(after))) ? "IH" : phone;
}

/** As in "tune", "duty", "new" and "enthusiasm". */
function hasYod(previous: Sound | undefined, { phone, letters }: Spelt): boolean {
  return (
    /^U[WAH]$/.test(phone) && /^(T|D|N|TH)$/.test(previous?.phone ?? "") && /^(u[ei]?|e[uw]e?|ie[uw])$/.test(letters)
  );
}

const consonant = (phone: string): Sound => ({ phone, stress: -1 });

/** An r is said only before a vowel. */
function withoutR(sounds: Spelt[]): Sound[] {
  return sounds.flatMap((sound, i): Sound[] => {
    const { phone, stress, letters, after } = sound;
    const [previous, vowelFollows] = [sounds[i - 1], isVowel(sounds[i + 1])];
    if (phone === "R") {
      if (vowelFollows || !isVowel(previous)) return [sound];
      // "fire" and "hour".
      return /^(AY|AW|OY|OW|UW)$/.test(previous.phone) ? [{ phone: "ER", stress: 0 }] : [];
    }
    if (phone === "ER") {
      // "hurry" and "courage", but "stirring".
      const short = /^(u|o|ou)$/.test(letters) && !/^r(r?ing|red|rer)/.test(after);
      if (!vowelFollows) return [sound];
      return stress === 0 ? [{ phone: "AXR", stress }] : [{ phone: short ? "AH" : "ER", stress }, consonant("R")];
    }
    // No word starts with "hw".
    if (phone === "HH" && sounds[i + 1]?.phone === "W") return [];
    return hasYod(previous, sound) ? [consonant("Y"), sound] : [sound];
  });
}

/** The British ways to say a word, given one American way in ARPAbet. */
export function toBritish(word: string, american: string): Sound[][] {
  return withDifferences(word, american).map((written) => {
    const sounds = spelt(word, soundsOf(written));
    return withoutR(sounds.map((sound, i) => (isVowel(sound) ? { ...sound, phone: vowelOf(sounds, i, word) } : sound)));
  });
}
