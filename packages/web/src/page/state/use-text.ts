import { sample } from "generated:site";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Draft, loadDraft, saveDraft } from "../../practice/draft.ts";
import type { Course } from "../../practice/language.ts";
import { findSentence } from "../../practice/sentences.ts";

export interface TextBox extends Draft {
  type(text: string): void;
  /** Puts in a text that the reader did not type. One that they did is kept as `replaced`. */
  replace(text: string): void;
}

const isOwn = (course: Course, text: string): boolean =>
  text.trim() !== "" && !findSentence(course, text) && text !== sample.text;

export function useText(course: Course): TextBox {
  const [draft, setDraft] = useState<Draft>(() => loadDraft() ?? { text: course.sentences[0].text });
  useLayoutEffect(() => saveDraft(draft), [draft]);
  // A practice sentence gives way to one of the new language.
  const last = useRef(course);
  useLayoutEffect(() => {
    if (last.current.sentences !== course.sentences && !isOwn(last.current, draft.text)) {
      setDraft({ ...draft, text: course.sentences[0].text });
    }
    last.current = course;
  }, [course]);
  return {
    ...draft,
    type: (text) => setDraft(({ replaced }) => ({ text, replaced })),
    replace: (next) =>
      setDraft(({ text, replaced }) => {
        const kept = isOwn(course, text) && text !== next ? text : replaced;
        return { text: next, replaced: kept === next ? undefined : kept };
      }),
  };
}
