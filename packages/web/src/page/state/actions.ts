import { createContext } from "preact";
import type { Contrast } from "../../practice/minimal-pairs.ts";

/** What any screen can ask the app for. */
export interface Actions {
  drill(contrast: Contrast): void;
  /** Offers the larger model. Absent once it has been chosen. */
  offerAccurate?(): void;
}

export const ActionsContext = createContext<Actions>({ drill() {} });
