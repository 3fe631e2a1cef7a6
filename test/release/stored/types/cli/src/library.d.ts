import { WebgopError } from "./../../core/src/errors.js";
import type { Scorer, ScorerOptions } from "./../../core/src/scorer.js";
export type * from "./../../core/src/public-types.js";
export { WebgopError };
/** Loads a model and starts a backend. Make one scorer, and use it for many recordings. */
export declare function createScorer(options?: ScorerOptions): Promise<Scorer>;
