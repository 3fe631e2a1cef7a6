import { logSumExp, maximum } from "../math/numeric.ts";
import type { GopMethod } from "./evidence.ts";

/** Sudhakara eq. 9: mean log p(o | p) less its best rival's. By Bayes' rule that is LPP less the phone's log prior. */
export const competitor: GopMethod = (evidence) => {
  const lpp = evidence.lpp();
  const { model, firstSpeechPhone } = evidence.loaded;
  const { logPriors, pdfOffsets } = model;
  const priors = model.phones.map((_, p) => logSumExp(logPriors.subarray(pdfOffsets[p], pdfOffsets[p + 1])));
  return ({ row, phone }) => {
    const likelihoods = priors.map((prior, q) => lpp.at(row, q) - prior);
    return likelihoods[phone] - maximum(likelihoods, firstSpeechPhone, phone);
  };
};
