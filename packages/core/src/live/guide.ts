import type { Model } from "../model/model.ts";
import { languageOf } from "../text/languages.ts";

/** An encoder hears seconds ahead. The live words of such a model come from this built-in one, if its language has any. */
export function guideOf(model: Model): string | undefined {
  return model.encoder && languageOf(model)?.model;
}
