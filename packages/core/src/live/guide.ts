import type { Model } from "../model/model.ts";
import { DEFAULT_LANGUAGE } from "../text/languages.ts";

/** An encoder hears seconds ahead. The live words of such a model come from `compact`, if that knows its language. */
export function needsGuide({ encoder, language }: Model): boolean {
  return encoder !== undefined && language === DEFAULT_LANGUAGE;
}
