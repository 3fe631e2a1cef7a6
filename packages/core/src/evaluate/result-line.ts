import * as v from "valibot";
import { messageOf, WebgopError } from "../errors.ts";
import { SCHEMA } from "../result/result.ts";

// Only what evaluation uses is required, so that other systems' results can be put in this shape and compared.
const value = v.pipe(v.number(), v.minValue(-1e100), v.maxValue(1e100));
const score = v.pipe(v.number(), v.minValue(0), v.maxValue(100));
const verdict = v.picklist(["correct", "mispronounced", "omitted", "inserted"]);
const identity = { id: v.string(), speaker: v.nullish(v.string()) };

const phoneSchema = v.object({
  phone: v.string(),
  ipa: v.optional(v.string()),
  score,
  verdict,
  said: v.nullish(v.object({ phone: v.string() })),
  gop: v.nullish(v.record(v.string(), value), {}),
  features: v.nullish(v.array(value)),
});

const wordSchema = v.object({
  text: v.string(),
  score,
  verdict,
  stress: v.nullish(score),
  phones: v.optional(v.array(phoneSchema), []),
});

const aspect = v.nullish(score);
const resultSchema = v.object({
  ...identity,
  text: v.optional(v.string()),
  model: v.optional(v.string()),
  scores: v.object({ overall: score, accuracy: aspect, fluency: aspect, prosody: aspect, completeness: aspect }),
  words: v.array(wordSchema),
});

const failureSchema = v.object({ ...identity, error: v.object({ code: v.string() }) });

export type ScoredPhone = v.InferOutput<typeof phoneSchema>;
export type ScoredLine = v.InferOutput<typeof resultSchema>;
/** The part of an `Outcome` that evaluation reads. */
export type ResultLine = ScoredLine | v.InferOutput<typeof failureSchema>;

/** Reads one line of `batch`'s output. `where` names the file and the line. */
export function parseResultLine(text: string, where: string): ResultLine {
  let json: { schema?: unknown; error?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new WebgopError("bad-results", `${where} is not valid JSON (${messageOf(error)}).`);
  }
  if ((json?.schema ?? SCHEMA) !== SCHEMA) {
    throw new WebgopError(
      "bad-results",
      `${where} has schema ${JSON.stringify(json?.schema)}, and this version reads ${SCHEMA}.`,
    );
  }
  const parsed = v.safeParse(json?.error ? failureSchema : resultSchema, json, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const fault = issue.input === undefined ? "is missing" : `is ${issue.received.slice(0, 40)}, not ${issue.expected}`;
  throw new WebgopError("bad-results", `${where} is not a result: ${v.getDotPath(issue) ?? "it"} ${fault}.`);
}

/**
 * Keeps one entry for each id: the first that was scored, else the first failure. `batch` adds a failure line for an
 * id that its input repeats, and people append a second run's lines to a first's.
 */
export class OnePerId<Entry extends { failed: boolean }> {
  readonly entries = new Map<string, Entry>();
  repeats = 0;

  add(line: ResultLine, make: () => Entry): void {
    const earlier = this.entries.get(line.id);
    if (earlier) this.repeats++;
    if (!earlier || (earlier.failed && !("error" in line))) this.entries.set(line.id, make());
  }
}
