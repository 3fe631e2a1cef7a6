import type { Result } from "./result.ts";

/** Which of several texts a recording is of. */
export interface Choice extends Pick<Result, "schema" | "id" | "duration" | "model" | "backend" | "warnings"> {
  /** In the order given. The probabilities sum to 1, even when the warning `no-match` says that no text fits. */
  choices: { text: string; probability: number }[];
}
