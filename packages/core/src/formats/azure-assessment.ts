// The options of Azure's pronunciation assessment, as its REST header and its SDKs send them.
import { WebgopError } from "../errors.ts";
import { isFailure, type Outcome, type WordResult } from "../result/result.ts";
import { type AzureResult, toAzure } from "./azure.ts";

export interface Assessment {
  referenceText: string;
  gradingSystem: "FivePoint" | "HundredMark";
  granularity: "Phoneme" | "Word" | "FullText";
  phonemeAlphabet: "SAPI" | "IPA";
  enableMiscue: boolean;
  enableProsodyAssessment: boolean;
  nbestPhonemeCount: number;
}

const refused = (message: string): WebgopError => new WebgopError("bad-request", message);

/** With Azure's defaults. Clients differ in the case of names and values, and some quote booleans and numbers. */
export function readAssessment(given: unknown): Assessment {
  const values = new Map(
    Object.entries(Object(given)).map(([name, value]) => [name.toLowerCase(), value ?? undefined]),
  );
  function oneOf<Name extends string>(option: string, names: Name[]): Name {
    const value = String(values.get(option.toLowerCase()) ?? names[0]).toLowerCase();
    const found = names.find((name) => name.toLowerCase() === value);
    if (!found) throw refused(`${option} must be one of ${names.join(", ")}.`);
    return found;
  }
  const referenceText = values.get("referencetext");
  if (typeof referenceText !== "string" || referenceText.trim() === "") {
    throw refused("WebGOP assesses read speech only. Send a pronunciation assessment with a reference text.");
  }
  const nbestPhonemeCount = Number(values.get("nbestphonemecount") ?? 0);
  if (!(Number.isInteger(nbestPhonemeCount) && nbestPhonemeCount >= 0)) {
    throw refused("NBestPhonemeCount must be a whole number.");
  }
  return {
    referenceText,
    gradingSystem: oneOf("GradingSystem", ["FivePoint", "HundredMark"]),
    granularity: oneOf("Granularity", ["Phoneme", "Word", "FullText"]),
    phonemeAlphabet: oneOf("PhonemeAlphabet", ["SAPI", "IPA"]),
    enableMiscue: oneOf("EnableMiscue", ["false", "true"]) === "true",
    enableProsodyAssessment: oneOf("EnableProsodyAssessment", ["false", "true"]) === "true",
    nbestPhonemeCount,
  };
}

/** SAPI's American phones are ARPAbet's in lower case, but for these two. */
function sapi<Sound extends { phone: string; ipa: string }>(sound: Sound): Sound {
  const { phone, ipa } = sound;
  return { ...sound, ipa: phone === "HH" ? "h" : phone === "AH" && ipa === "ə" ? "ax" : phone.toLowerCase() };
}

function inSapi(word: WordResult): WordResult {
  const phones = word.phones.map((phone) => ({ ...sapi(phone), heard: phone.heard.map(sapi) }));
  const syllables = word.syllables.map((one) => ({ ...one, ipa: one.phones.map((i) => phones[i].ipa).join("") }));
  return { ...word, phones, syllables };
}

/** Azure's JSON as these options shape it. `offset` is where the recording began in its stream, in seconds. */
export function toAssessed(outcome: Outcome, assessment: Assessment, offset = 0): AzureResult {
  const { gradingSystem, granularity, enableMiscue, enableProsodyAssessment, nbestPhonemeCount } = assessment;
  const shown = (words: WordResult[]): WordResult[] =>
    words
      .filter(({ verdict }) => enableMiscue || (verdict !== "omitted" && verdict !== "inserted"))
      .map((word) => (assessment.phonemeAlphabet === "SAPI" ? inSapi(word) : word));
  const whole = toAzure(isFailure(outcome) ? outcome : { ...outcome, words: shown(outcome.words) });
  const dropped = new Set([
    ...(granularity === "Phoneme" ? [] : ["Syllables", "Phonemes"]),
    ...(enableProsodyAssessment ? [] : ["ProsodyScore", "Feedback"]),
    ...(nbestPhonemeCount > 0 ? [] : ["NBestPhonemes"]),
  ]);
  function shape(name: string, value: unknown): unknown {
    if (dropped.has(name)) return undefined;
    if (name === "NBestPhonemes") return (value as unknown[]).slice(0, nbestPhonemeCount);
    if (name === "Words" && granularity === "FullText") {
      return (value as Record<string, unknown>[]).map(({ Word, Offset, Duration }) => ({ Word, Offset, Duration }));
    }
    if (typeof value !== "number") return value;
    if (name === "Offset") return value + Math.round(offset * 1e7);
    return name.endsWith("Score") && gradingSystem === "FivePoint" ? Math.round(value * 5) / 100 : value;
  }
  return JSON.parse(JSON.stringify(whole, shape));
}
