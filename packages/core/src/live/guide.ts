import type { Model } from "../model/model.ts";

/** An encoder hears seconds ahead. The live words of such a model come from `compact`, if that knows its language. */
export function needsGuide({ encoder, language }: Model): boolean {
  return encoder !== undefined && language === "en";
}
