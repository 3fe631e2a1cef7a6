import { sample } from "generated:site";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Draft, loadDraft, saveDraft } from "../../practice/draft.ts";
import { findSentence, SENTENCES } from "../../practice/sentences.ts";

export interface TextBox extends Draft {
  type(text: string): void;
  /** Puts in a text that the reader did not type. One that they did is kept as `replaced`. */
  replace(text: string): void;
}

const isOwn = (text: string): boolean => text.trim() !== "" && !findSentence(text) && text !== sample.text;

export function useText(): TextBox {
  const [draft, setDraft] = useState<Draft>(() => loadDraft() ?? { text: SENTENCES[0].text });
  useLayoutEffect(() => saveDraft(draft), [draft]);
  return {
    ...draft,
    type: (text) => setDraft(({ replaced }) => ({ text, replaced })),
    replace: (next) =>
      setDraft(({ text, replaced }) => {
        const kept = isOwn(text) && text !== next ? text : replaced;
        return { text: next, replaced: kept === next ? undefined : kept };
      }),
  };
}
