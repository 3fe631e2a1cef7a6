import { WebgopError } from "../../errors.ts";
import { type ClassifierName, type PhoneClassifier, TOP_RATING } from "../../gop/classifiers.ts";
import { Random } from "../../math/random.ts";
import type { PhoneExample } from "./examples.ts";
import { trainLogistic } from "./logistic.ts";
import { trainPolynomial } from "./polynomial.ts";
import { trainSvr } from "./svr.ts";

function faultOf({ phone, gop, features, rating }: PhoneExample, phoneCount: number): string | undefined {
  if (!Number.isInteger(phone) || phone < 0 || phone >= phoneCount) return `is of phone ${phone}, which is unknown`;
  if (features.length !== 2 * phoneCount) return `has ${features.length} features, not ${2 * phoneCount}`;
  if (!(rating >= 0 && rating <= TOP_RATING)) return `is rated ${rating}, outside 0 to ${TOP_RATING}`;
  if (!Number.isFinite(gop) || !Array.from(features).every(Number.isFinite)) return "has a value that is not finite";
}

/** A phone with few examples or none falls back on what all phones have in common. */
export function trainClassifier(
  name: ClassifierName,
  examples: readonly PhoneExample[],
  phoneCount: number,
  seed: number,
): PhoneClassifier {
  if (examples.length === 0) throw new WebgopError("training-failed", `There are no rated phones to train ${name} on.`);
  for (const [i, example] of examples.entries()) {
    const fault = faultOf(example, phoneCount);
    if (fault) throw new WebgopError("training-failed", `Cannot train ${name}: example ${i} ${fault}.`);
  }
  if (name === "polynomial") return trainPolynomial(examples, phoneCount);
  return (name === "svr" ? trainSvr : trainLogistic)(examples, phoneCount, new Random(seed));
}
