import { LEVELS, type Level, type Practice, type Sentence } from "@webgop/core/text/pack";
import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { findSentence } from "../../practice/sentences.ts";
import { Choice } from "../controls/choice.tsx";
import { Dialog } from "../controls/dialog.tsx";
import { CourseContext } from "../state/use-course.ts";

interface Props {
  text: string;
  onPick(text: string): void;
  onClose(): void;
}

export function focusOf({ ipa }: Practice, { focus }: Sentence): string {
  return focus.map((phone) => `/${ipa.get(phone)}/`).join(" ");
}

export function SentencePicker({ text, onPick, onClose }: Props): VNode {
  const course = useContext(CourseContext);
  const current = findSentence(course, text);
  const [level, setLevel] = useState<Level>(current?.level ?? LEVELS[0]);
  return (
    <Dialog title="Practice sentences" onClose={onClose}>
      <div class="dialog-tabs">
        <Choice<Level> legend="Level" options={LEVELS.map((name) => [name, name])} value={level} onChange={setLevel} />
      </div>
      <ul class="dialog-body sentences" key={level}>
        {course.sentences
          .filter((sentence) => sentence.level === level)
          .map((sentence) => (
            <li key={sentence.text}>
              <button type="button" aria-current={sentence === current} onClick={() => onPick(sentence.text)}>
                <span lang={course.tag}>{sentence.text}</span>
                <span class="tag">{focusOf(course, sentence)}</span>
              </button>
            </li>
          ))}
      </ul>
    </Dialog>
  );
}
