import { ARPABET } from "@webgop/core/text/arpabet";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { findSentence, LEVELS, type Level, SENTENCES, type Sentence } from "../../practice/sentences.ts";
import { Choice } from "../controls/choice.tsx";
import { Dialog } from "../controls/dialog.tsx";

interface Props {
  text: string;
  onPick(text: string): void;
  onClose(): void;
}

export function focusOf({ focus }: Sentence): string {
  return focus.map((phone) => `/${ARPABET.get(phone)}/`).join(" ");
}

export function SentencePicker({ text, onPick, onClose }: Props): VNode {
  const current = findSentence(text);
  const [level, setLevel] = useState<Level>(current?.level ?? LEVELS[0]);
  return (
    <Dialog title="Practice sentences" onClose={onClose}>
      <div class="dialog-tabs">
        <Choice<Level> legend="Level" options={LEVELS.map((name) => [name, name])} value={level} onChange={setLevel} />
      </div>
      <ul class="dialog-body sentences" key={level}>
        {SENTENCES.filter((sentence) => sentence.level === level).map((sentence) => (
          <li key={sentence.text}>
            <button type="button" aria-current={sentence === current} onClick={() => onPick(sentence.text)}>
              <span>{sentence.text}</span>
              <span class="tag">{focusOf(sentence)}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
