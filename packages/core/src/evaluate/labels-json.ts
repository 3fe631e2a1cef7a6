import * as v from "valibot";
import { messageOf, WebgopError } from "../errors.ts";
import { type Labels, TOP, type WordLabel } from "./labels.ts";

function rating(top: number) {
  const expected = `must be a number from 0 to ${top}`;
  return v.pipe(v.number(expected), v.minValue(0, expected), v.maxValue(top, expected));
}

const outOfTen = v.nullish(rating(TOP.word));

const wordSchema = v.object({
  text: v.string("must be text"),
  accuracy: outOfTen,
  stress: outOfTen,
  total: outOfTen,
  phones: v.nullish(v.union([v.array(v.string()), v.string()], "must be a list of phones")),
  "phones-accuracy": v.nullish(v.array(rating(TOP.phone), "must be a list of ratings")),
});

const utteranceSchema = v.object({
  text: v.nullish(v.string("must be text"), ""),
  accuracy: outOfTen,
  fluency: outOfTen,
  prosodic: outOfTen,
  prosody: outOfTen,
  completeness: outOfTen,
  total: outOfTen,
  words: v.nullish(v.array(wordSchema, "must be a list of words"), []),
});

const SHAPE = 'Labels look like speechocean762\'s scores.json: {"ID": {"total": 8, "words": [...]}, ...}.';

function wordLabel(word: v.InferOutput<typeof wordSchema>, where: string): WordLabel {
  const phones = typeof word.phones === "string" ? (word.phones.match(/\S+/g) ?? []) : (word.phones ?? undefined);
  const phoneScores = word["phones-accuracy"] ?? undefined;
  if (phoneScores && phoneScores.length !== (phones?.length ?? 0)) {
    throw new WebgopError(
      "bad-labels",
      `${where}, word ${JSON.stringify(word.text)} has ${phones?.length ?? 0} "phones" but ${phoneScores.length} "phones-accuracy" ratings. Give one rating for each phone.`,
    );
  }
  return {
    text: word.text,
    accuracy: word.accuracy ?? undefined,
    stress: word.stress ?? undefined,
    total: word.total ?? undefined,
    phones,
    phoneScores,
  };
}

/** Reads speechocean762's `scores.json`. */
export function parseLabelsJson(text: string, name: string): Labels {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, " ");
    throw new WebgopError("bad-labels", `${name} is not valid JSON (${cause}). ${SHAPE}`);
  }
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new WebgopError("bad-labels", `${name} is not an object of utterances. ${SHAPE}`);
  }
  const labels: Labels = new Map();
  for (const [id, entry] of Object.entries(json)) {
    const where = `${name}: utterance ${JSON.stringify(id)}`;
    const parsed = v.safeParse(utteranceSchema, entry, { abortEarly: true });
    if (!parsed.success) {
      const [issue] = parsed.issues;
      const fault = issue.type === "object" ? "is missing or malformed" : `${issue.message}, not ${issue.received}`;
      throw new WebgopError("bad-labels", `${where}: ${v.getDotPath(issue) ?? "its entry"} ${fault}. ${SHAPE}`);
    }
    const { output } = parsed;
    labels.set(id, {
      text: output.text,
      accuracy: output.accuracy ?? undefined,
      fluency: output.fluency ?? undefined,
      prosody: output.prosodic ?? output.prosody ?? undefined,
      completeness: output.completeness ?? undefined,
      total: output.total ?? undefined,
      words: output.words.map((word) => wordLabel(word, where)),
    });
  }
  return labels;
}
