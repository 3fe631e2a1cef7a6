import { isSampleRate, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "../audio/limits.ts";
import { WebgopError } from "../errors.ts";
import { isTimeLimit, type ScoreOptions, STRICTNESS, TIME_LIMIT_RANGE } from "../pipeline/options.ts";
import { isSamples, kindOf } from "./audio-input.ts";
import {
  type AudioInput,
  BACKENDS,
  type CallOptions,
  type LiveOptions,
  MAX_THREADS,
  type ScoreCallOptions,
  type ScoreItem,
  type ScorerOptions,
} from "./scorer.ts";

/** `ACCENTS`, which would bring every language's dictionary into the entry that an app bundles. */
export const ACCENT_NAMES = ["us", "gb"];

/** A test of a value, and what it asks for. */
type Rule = [accepts: (value: unknown) => boolean, wanted: string];

const isString = (value: unknown): value is string => typeof value === "string";
const isPlace = (value: unknown): boolean => (isString(value) && value !== "") || kindOf(value) === "URL";
const isLexicon = (value: unknown): boolean => isPlace(value) || isString((value as { text?: unknown } | null)?.text);
const oneOf = (names: readonly string[]): Rule => [
  (value) => isString(value) && names.includes(value),
  `one of ${names.map((name) => `"${name}"`).join(", ")}`,
];
const FLAG: Rule = [(value) => typeof value === "boolean", "true or false"];
const CALLBACK: Rule = [(value) => typeof value === "function", "a function"];
const SIGNAL: Rule = [(value) => typeof (value as AbortSignal | null)?.aborted === "boolean", "an AbortSignal"];
const TEXT: Rule = [isString, "a string"];

const SCORER_RULES: Record<keyof ScorerOptions, Rule> = {
  model: [isPlace, "a model's name or folder"],
  backend: oneOf(BACKENDS),
  threads: [
    (value) => typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= MAX_THREADS,
    `a whole number from 1 to ${MAX_THREADS}`,
  ],
  lexicon: [(value) => [value].flat().every(isLexicon), "a file, { text }, or an array of those"],
  accent: oneOf(ACCENT_NAMES),
  encoderDir: [isPlace, "a folder"],
  offline: FLAG,
  onDownload: CALLBACK,
  signal: SIGNAL,
};

const CALL_RULES: Record<keyof CallOptions, Rule> = { signal: SIGNAL, onProgress: CALLBACK };

const SCORE_RULES: Record<keyof ScoreOptions, Rule> = {
  methods: [
    (value) => value === "all" || (Array.isArray(value) && value.every(isString)),
    '"all" or an array of names',
  ],
  strictness: oneOf(STRICTNESS),
  accent: SCORER_RULES.accent,
  features: FLAG,
  posteriors: FLAG,
  timeLimit: [isTimeLimit, TIME_LIMIT_RANGE],
};

function check(name: string, value: unknown, [accepts, wanted]: Rule): void {
  if (accepts(value)) return;
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  const shown = isObject
    ? `this ${kindOf(value)}`
    : isString(value)
      ? JSON.stringify(value.slice(0, 40))
      : String(value);
  throw new WebgopError("usage", `${name} must be ${wanted}, not ${shown}.`);
}

function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  check(`The options of ${caller}`, options, [(value) => kindOf(value) === "Object", "an object"]);
  for (const [name, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(rules, name)) {
      throw new WebgopError("usage", `${caller} has no option "${name}". It has ${Object.keys(rules).join(", ")}.`);
    }
    if (value !== undefined) check(`The option "${name}"`, value, rules[name]);
  }
}

export function checkScorerOptions(options: ScorerOptions): void {
  checkOptions("createScorer", options, SCORER_RULES);
}

export function checkSamples(samples: Float32Array): void {
  check("samples", samples, [(value) => kindOf(value) === "Float32Array", "a Float32Array, from -1 to 1"]);
}

export function checkLiveArguments(text: string, options: LiveOptions): void {
  const sampleRate: Rule = [
    (value) => Number.isInteger(value) && isSampleRate(value as number),
    `a whole number from ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE}`,
  ];
  check("The text", text, TEXT);
  checkOptions("live", options, { sampleRate, id: TEXT, signal: SIGNAL, ...SCORE_RULES });
  check('The option "sampleRate"', options.sampleRate, sampleRate);
}

export function checkFinishOptions(options: CallOptions): void {
  checkOptions("finish", options, CALL_RULES);
}

function checkAudio(audio: AudioInput): void {
  if (isSamples(audio)) {
    checkSamples(audio.samples);
    check("sampleRate", audio.sampleRate, [Number.isInteger, "a whole number of samples a second"]);
  } else {
    const isFile = (value: unknown): boolean => ["Uint8Array", "ArrayBuffer", "Blob", "File"].includes(kindOf(value));
    const wanted = "a file's path, its bytes, a Blob or { samples, sampleRate }";
    check("The audio", audio, [(value) => isPlace(value) || isFile(value), wanted]);
  }
}

export function checkScoreArguments(audio: AudioInput, text: string, options: ScoreCallOptions): void {
  checkAudio(audio);
  check("The text", text, TEXT);
  checkOptions("score", options, { id: TEXT, ...SCORE_RULES, ...CALL_RULES });
}

export function checkChooseArguments(audio: AudioInput, texts: readonly string[], options: CallOptions): void {
  checkAudio(audio);
  check("The texts", texts, [(value) => Array.isArray(value) && [...value].every(isString), "an array of strings"]);
  checkOptions("choose", options, { id: TEXT, accent: SCORE_RULES.accent, ...CALL_RULES });
}

export function checkManyArguments(items: readonly ScoreItem[], options: ScoreOptions & CallOptions): void {
  check("The items", items, [Array.isArray, "an array of { audio, text }"]);
  checkOptions("scoreMany", options, { ...SCORE_RULES, ...CALL_RULES });
}

/** What is wrong with one of many items, which is no reason to refuse the others. */
export function checkItem(item: ScoreItem): unknown {
  try {
    check("An item", item, [(value) => kindOf(value) === "Object", "{ audio, text }"]);
    checkScoreArguments(item.audio, item.text, { id: item.id });
  } catch (error) {
    return error;
  }
}
