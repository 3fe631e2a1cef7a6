import { MOST_RIVAL_STATES } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { classifierMethod } from "./classifier.ts";
import { CLASSIFIER_NAMES } from "./classifiers.ts";
import { competitor } from "./competitor.ts";
import type { GopMethod } from "./evidence.ts";
import { forwardBackward } from "./forward-backward.ts";
import { kaldi } from "./kaldi.ts";
import { likelihood } from "./likelihood.ts";
import { likelihoodRatio } from "./likelihood-ratio.ts";
import { meanPosterior } from "./mean-posterior.ts";
import type { MethodParts } from "./parts.ts";
import { posterior } from "./posterior.ts";
import { rival } from "./rival.ts";
import { senone } from "./senone.ts";
import { senonePrior } from "./senone-prior.ts";
import { isSpeakerMethod, SPEAKER_METHODS } from "./speaker-norm.ts";
import { transition } from "./transition.ts";
import { weight } from "./weight.ts";
import { witt } from "./witt.ts";
import { wittClass } from "./witt-class.ts";
import { wittSegment } from "./witt-segment.ts";
import { wittSum } from "./witt-sum.ts";

const METHODS = new Map<string, GopMethod>([
  ["likelihood", likelihood],
  ["posterior", posterior],
  ["witt", witt],
  ["witt-segment", wittSegment],
  ["witt-sum", wittSum],
  ["witt-class", wittClass],
  ["kaldi", kaldi],
  ["transition", transition],
  ["competitor", competitor],
  ["senone-prior", senonePrior],
  ["senone", senone],
  ["mean-posterior", meanPosterior],
  ["likelihood-ratio", likelihoodRatio],
  ["weight", weight],
  ["forward-backward", forwardBackward],
  ["rival", rival],
]);

export const METHOD_NAMES: readonly string[] = [...METHODS.keys(), ...SPEAKER_METHODS, ...CLASSIFIER_NAMES];

/** The per-segment method of that name. The `norm-*` methods are not such: they follow from whole results. */
export function methodOf(name: string, model: MethodParts): GopMethod | undefined {
  const classifier = model.classifiers?.find((candidate) => candidate.name === name);
  return classifier ? classifierMethod(classifier) : METHODS.get(name);
}

/** What the model would need for a method, if anything. */
function lack(name: string, model: MethodParts): string | undefined {
  if (isSpeakerMethod(name)) return model.nativeMoments ? undefined : "the likelihoods of native training speech";
  if (name === "forward-backward" && !model.bigram) return "a phone n-gram";
  if (name === "rival" && model.hmms.some(({ pdfs }) => pdfs.length > MOST_RIVAL_STATES)) {
    return `phones of up to ${MOST_RIVAL_STATES} states`;
  }
  return methodOf(name, model) ? undefined : 'a classifier, which "webgop train classifier" fits';
}

/** The methods to report. "all" is all that the model can give. */
export function resolveMethods(request: readonly string[] | "all" | undefined, model: MethodParts): string[] {
  if (request === "all") return METHOD_NAMES.filter((name) => !lack(name, model));
  const names = [...new Set(request ?? ["kaldi"])];
  for (const name of names) {
    if (name === "weight+fb") {
      throw new WebgopError(
        "usage",
        '"weight+fb" is fitted to labels. Ask for weight,forward-backward, and "webgop evaluate" reports it.',
      );
    }
    if (!METHOD_NAMES.includes(name)) {
      throw new WebgopError("usage", `There is no method "${name}". The methods are: ${METHOD_NAMES.join(", ")}.`);
    }
    const missing = lack(name, model);
    if (missing) {
      throw new WebgopError(
        "unsupported-method",
        `The method "${name}" needs ${missing}, and the model "${model.name}" has none. Leave the method out, or use another model.`,
      );
    }
  }
  return names;
}
