import { classify, type PhoneClassifier } from "./classifiers.ts";
import type { GopMethod } from "./evidence.ts";
import { kaldi, kaldiFeatures } from "./kaldi.ts";

/** One of the Kaldi recipe's classifiers, as a method: it gives a rating from 0 to 2. */
export function classifierMethod(classifier: PhoneClassifier): GopMethod {
  return (evidence) => {
    const lpp = evidence.lpp();
    const gop = kaldi(evidence);
    return (spoken) => {
      const features = kaldiFeatures(lpp.row(spoken.row), spoken.phone, evidence.loaded.firstSpeechPhone);
      return classify(classifier, spoken.phone, gop(spoken), features);
    };
  };
}
