import { WebgopError } from "../errors.ts";
import { type ScoreOptions, STRICTNESS } from "../pipeline/options.ts";
import type { Result } from "../result/result.ts";

export const DEFAULT_MODEL = "compact";

export const BACKENDS = ["auto", "webgpu", "wasm"] as const;
export type BackendChoice = (typeof BACKENDS)[number];

export const MAX_THREADS = 256;

/** Mono audio, from -1 to 1. */
export interface Samples {
  samples: Float32Array;
  sampleRate: number;
}

/** Where an audio file is, its bytes, or audio that is already decoded. */
export type AudioInput = string | URL | Uint8Array | ArrayBuffer | Blob | Samples;

/** Where a lexicon file is, or its text. */
export type LexiconInput = string | URL | { text: string };

export interface ScorerOptions {
  /** "compact" (the default), "accurate", "gmm", or a model's folder. */
  model?: string | URL;
  /** The default, "auto", takes a hardware GPU if there is one, and else WebAssembly. */
  backend?: BackendChoice;
  /** For WebAssembly. */
  threads?: number;
  /** Pronunciations that replace or add to the dictionary's. */
  lexicon?: LexiconInput | readonly LexiconInput[];
  /** For a model with an encoder, such as "accurate": a folder that holds its model.safetensors, in place of the Hub. */
  encoderDir?: string | URL;
  /** Fail rather than download an encoder. */
  offline?: boolean;
  /** Told how an encoder's download goes, in bytes. It is not called if the encoder is there already. */
  onDownload?: (progress: { loaded: number; total: number }) => void;
}

export interface ScoreCallOptions extends ScoreOptions {
  /** The result's `id`. The default is the file's name less its extension, or "audio". */
  id?: string;
}

export interface Scorer {
  /** Assesses a recording of `text`. Rejects with a WebgopError. Calls may overlap. */
  score(audio: AudioInput, text: string, options?: ScoreCallOptions): Promise<Result>;
  /** Lets the calls already made finish, then frees the device and the threads. */
  close(): Promise<void>;
}

/** A test of a value, and what it asks for. */
type Rule = [accepts: (value: unknown) => boolean, wanted: string];

/** Unlike `instanceof`, this holds for values from an iframe or from a test runner's sandbox. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

const isString = (value: unknown): value is string => typeof value === "string";
const isPlace = (value: unknown): boolean => (isString(value) && value !== "") || kindOf(value) === "URL";
const isLexicon = (value: unknown): boolean => isPlace(value) || isString((value as { text?: unknown } | null)?.text);
const oneOf = (names: readonly string[]): Rule => [
  (value) => isString(value) && names.includes(value),
  `one of ${names.map((name) => `"${name}"`).join(", ")}`,
];
const FLAG: Rule = [(value) => typeof value === "boolean", "true or false"];

const SCORER_RULES: Record<keyof ScorerOptions, Rule> = {
  model: [isPlace, "a model's name or folder"],
  backend: oneOf(BACKENDS),
  threads: [
    (value) => typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= MAX_THREADS,
    `a whole number from 1 to ${MAX_THREADS}`,
  ],
  lexicon: [(value) => [value].flat().every(isLexicon), "a file, { text }, or an array of those"],
  encoderDir: [isPlace, "a folder"],
  offline: FLAG,
  onDownload: [(value) => typeof value === "function", "a function"],
};

const CALL_RULES: Record<keyof ScoreCallOptions, Rule> = {
  id: [isString, "a string"],
  methods: [
    (value) => value === "all" || (Array.isArray(value) && value.every(isString)),
    '"all" or an array of names',
  ],
  strictness: oneOf(STRICTNESS),
  features: FLAG,
  posteriors: FLAG,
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

export function isSamples(audio: unknown): audio is Samples {
  return kindOf(audio) === "Object" && "samples" in (audio as object);
}

export function checkScoreArguments(audio: AudioInput, text: string, options: ScoreCallOptions): void {
  if (isSamples(audio)) {
    check("samples", audio.samples, [(value) => kindOf(value) === "Float32Array", "a Float32Array, from -1 to 1"]);
    check("sampleRate", audio.sampleRate, [Number.isInteger, "a whole number of samples a second"]);
  } else {
    const isFile = (value: unknown): boolean => ["Uint8Array", "ArrayBuffer", "Blob", "File"].includes(kindOf(value));
    const wanted = "a file's path, its bytes, a Blob or { samples, sampleRate }";
    check("The audio", audio, [(value) => isPlace(value) || isFile(value), wanted]);
  }
  check("The text", text, [isString, "a string"]);
  checkOptions("score", options, CALL_RULES);
}
