const NORM = "How far the likelihood lies, in standard deviations, from this speaker's usual for";
const DISTANCE = "Lower is better.";

/** A line on each GOP method. docs/research/methods.md has the equations. */
export const METHOD_NOTES: Record<string, string> = {
  likelihood: "The mean log-likelihood of the frames under the expected phone.",
  posterior: "The mean log posterior of the expected phone.",
  witt: "Witt and Young's: the likelihood, less that of the best free sequence of phones.",
  "witt-segment": "The likelihood, less that of the best single phone over the same frames.",
  "witt-sum": "The likelihood against the sum of every phone's.",
  "witt-class": "The same, among vowels or among consonants.",
  kaldi: "Kaldi's: the log posterior, less the best phone's. 0 means that no phone beat it.",
  transition: "The aligned states' log posteriors, with the HMM's transitions.",
  competitor: "The frames' likelihood, less that of the best other phone.",
  "senone-prior": "The aligned states' mean log posterior, over their priors.",
  senone: "The aligned states' mean log posterior.",
  "mean-posterior": "The aligned states' mean posterior, from 0 to 1.",
  "likelihood-ratio": "The aligned states' likelihood against each frame's best state's.",
  weight: "How sure the alignment is of these states, given the text.",
  "forward-backward": "How sure a phone recogniser is of these states, without the text.",
  rival: "The expected phone against its rivals, each aligned afresh in its place.",
  "norm-1a": `${NORM} this phone when it was the best. ${DISTANCE}`,
  "norm-1b": `${NORM} this phone. ${DISTANCE}`,
  "norm-1c": `${NORM} this phone when another was better. ${DISTANCE}`,
  "norm-2a": `${NORM} the best phone. ${DISTANCE}`,
  "norm-2b": "The same as norm-2a, with its sign.",
  polynomial: "An expert's rating from 0 to 2, predicted from the kaldi value.",
  svr: "That rating, by support vector regression on every phone's posterior.",
  logistic: "That rating, by a small neural network.",
};
