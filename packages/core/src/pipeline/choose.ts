import type { StateScores } from "../acoustic/acoustic-model.ts";
import { isLogZero, type Scope, withScope } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { compileGraphs } from "../hmm/graph.ts";
import { transcriptLattice } from "../hmm/transcript.ts";
import { round, sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { ToneRating } from "../rating/tone/classifier.ts";
import type { Choice } from "../result/choice.ts";
import { SCHEMA, type Warning } from "../result/result.ts";
import type { Prompt, PromptWord, Pronouncer } from "../text/prompt.ts";
import { fewestPhones } from "./anchors.ts";
import type { Judge, Judged } from "./judge.ts";
import type { Utterance } from "./options.ts";
import { planUtterance, tooShort } from "./plan.ts";

export interface ChoiceQuestion extends Pick<Utterance, "id" | "recording"> {
  texts: readonly string[];
  accent?: string;
}

/** Every text is searched against the whole recording, so all three are bounded. */
export const MOST_CHOICES = 100;
const MOST_WORDS = 2000;
const MOST_SECONDS = 60;

/** Neighbouring frames are far from independent, so raw likelihoods are too sure. Fitted on Common Voice's words. */
const TEMPERATURE = 5;
/** In nats. A text this far behind on its sounds is not aligned for its tones. */
const HOPELESS = 14;

const NO_MATCH: Warning = {
  code: "no-match",
  message: "None of the texts seems to be what was said, so the probabilities tell only which is nearest.",
};

function promptsOf(pronouncer: Pronouncer, texts: readonly string[]): Prompt[] {
  if (texts.length < 2 || texts.length > MOST_CHOICES) {
    throw new WebgopError("usage", `Give from 2 to ${MOST_CHOICES} texts to choose among, not ${texts.length}.`);
  }
  let words = 0;
  return texts.map((text, i) => {
    try {
      const prompt = pronouncer.pronounce(text);
      words += prompt.words.length;
      if (words <= MOST_WORDS) return prompt;
    } catch (error) {
      throw error instanceof WebgopError ? new WebgopError(error.code, `Text ${i + 1}: ${error.message}`) : error;
    }
    throw new WebgopError("text-too-long", `The texts hold more than ${MOST_WORDS} words in all. Give fewer.`);
  });
}

const phoneCount = ({ words }: Prompt): number => sum(words.map(fewestPhones));

/** Log-likelihoods of the whole recording, over all alignments. No miscue is allowed, or a wrong text would escape by one. */
async function likelihoods(
  scope: Scope,
  { model, hmms }: LoadedModel,
  { logLikelihoods }: StateScores,
  prompts: Prompt[],
): Promise<number[]> {
  const lattices = prompts.map(({ words }) => transcriptLattice(words));
  const graphs = Int32Array.from(prompts.keys());
  const jobs = { graphs, starts: graphs.map(() => 0), ends: graphs.map(() => logLikelihoods.rows) };
  const scaled = scope.add(logLikelihoods, logLikelihoods, model.acousticScale, 0);
  const [totals] = await scope.read(
    scope.forward(scaled, scope.uploadGraphs(compileGraphs(lattices, hmms)), jobs, "sum"),
  );
  return [...totals];
}

/** One wrong sound still fits: that is for `score` to find. */
function fits({ ratings }: Judged, prompt: Prompt): boolean {
  const passed = ratings.phones.filter(({ value, threshold }) => value >= threshold).length;
  return ratings.mismatch <= 0.5 && passed > phoneCount(prompt) / 2;
}

function soundAlike(a: PromptWord[], b: PromptWord[]): boolean {
  const key = (words: PromptWord[]): string => {
    const usual = words.map(({ pronunciations }) => pronunciations[0]);
    const tones = usual.flatMap(({ syllables = [] }) => syllables.map((syllable) => syllable.tones[0]?.tone));
    return [usual.flatMap(({ phones }) => phones), tones].join(" ");
  };
  return key(a) === key(b);
}

/** The log-likelihood of a text's tones, over that of the likeliest tones. */
function toneFit({ ratings }: Judged): number {
  const fitOf = ({ probabilities, tones }: ToneRating): number =>
    Math.log(Math.max(...tones.map((tone) => probabilities[tone - 1])) / Math.max(...probabilities));
  return sum(ratings.tones?.ratings.map(fitOf) ?? []);
}

export async function choose(
  loaded: LoadedModel,
  judge: Judge,
  pronouncer: Pronouncer,
  { id, recording, texts, accent }: ChoiceQuestion,
): Promise<Choice> {
  const prompts = promptsOf(await pronouncer.inAccent(accent), texts);
  if (recording.samples.length > MOST_SECONDS * recording.sampleRate) {
    throw new WebgopError(
      "audio-too-long",
      `The recording is over ${MOST_SECONDS} s, too long to choose a text for. Cut it.`,
    );
  }
  const shortest = prompts.reduce((a, b) => (phoneCount(b) < phoneCount(a) ? b : a));
  const plan = planUtterance(
    loaded,
    { ...pronouncer, pronounce: () => ({ ...shortest, warnings: [] }) },
    { id, recording, text: "" },
  );

  return withScope(loaded.backend, async (scope) => {
    const scores = loaded.stateScores(scope, [plan.features]);
    const totals = await likelihoods(scope, loaded, scores, prompts);
    const highest = Math.max(...totals);
    if (isLogZero(highest)) throw tooShort(plan.duration, shortest.words.length);
    const hear = async ({ words }: Prompt): Promise<Judged> => {
      const piece = { words, contour: plan.contour };
      return (await withScope(loaded.backend, (own) => judge.pieces(own, scores, [piece], { methods: [] })))[0];
    };
    const logits = totals.map((total) => (total - highest) / TEMPERATURE);
    if (loaded.model.tones) {
      let leader = -Infinity;
      for (const i of [...logits.keys()].sort((a, b) => logits[b] - logits[a])) {
        if (logits[i] > leader - HOPELESS) logits[i] += toneFit(await hear(prompts[i]));
        leader = Math.max(leader, logits[i]);
      }
    }
    const top = Math.max(...logits);
    const weights = logits.map((logit) => Math.exp(logit - top));
    const best = prompts[logits.indexOf(top)];
    const judged = await hear(best);

    const warnings = [...plan.warnings, ...prompts.flatMap((prompt) => prompt.warnings)];
    if (!fits(judged, best)) warnings.push({ ...NO_MATCH });
    if (prompts.some((other) => other !== best && soundAlike(other.words, best.words))) {
      const message = "The likeliest text sounds the same as another, so the recording cannot tell them apart.";
      warnings.push({ code: "homophones", message });
    }
    return {
      schema: SCHEMA,
      id,
      duration: round(plan.duration, 3),
      model: loaded.model.name,
      backend: loaded.backend.name,
      choices: texts.map((text, i) => ({ text, probability: round(weights[i] / sum(weights), 6) })),
      warnings: [...new Map(warnings.map((warning) => [warning.message, warning])).values()],
    };
  });
}
