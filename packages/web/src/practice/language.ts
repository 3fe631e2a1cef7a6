import { practice } from "generated:practice";
import { models } from "generated:site";
import { DEFAULT_LANGUAGE, LANGUAGES } from "@webgop/core/text/languages";
import type { Language, Practice } from "@webgop/core/text/pack";

/** What the page offers in the language and accent in use. */
export interface Course extends Practice {
  /** BCP 47. */
  tag: string;
}

/** It comes with the page, which therefore draws at once. */
export const FIRST_COURSE: Course = { ...practice, tag: LANGUAGES[DEFAULT_LANGUAGE].tag };

export function languageOfModel(name: string): Language {
  const language = models.find((model) => model.name === name)?.language ?? "other";
  return LANGUAGES[language === "other" ? DEFAULT_LANGUAGE : language];
}

/** The chosen accent, unless it is the default of the model's language or none of its own. */
export function accentFor(model: string, accent: string): string | undefined {
  return Object.keys(languageOfModel(model).accents ?? {}).indexOf(accent) > 0 ? accent : undefined;
}

export async function loadCourse(model: string, accent?: string): Promise<Course> {
  const language = languageOfModel(model);
  return { ...(await language.practice(accent)), tag: language.accents?.[accent ?? ""]?.tag ?? language.tag };
}
