import { messageOf } from "@webgop/core/errors";
import type { Choice } from "@webgop/core/result/choice";
import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { saveDrillTry } from "../../history/store.ts";
import { type Contrast, minimalPairs } from "../../practice/minimal-pairs.ts";
import { explain } from "../../practice/wording.ts";
import type { Session } from "../../scoring/session.ts";
import { Dialog } from "../controls/dialog.tsx";
import { Icon, Mark } from "../controls/icon.tsx";
import { ListenButton } from "../controls/listen-button.tsx";
import { Notice } from "../controls/notice.tsx";
import { useReveal } from "../controls/use-reveal.ts";
import { LevelMeter } from "../recording/level-meter.tsx";
import { useRecorder } from "../recording/use-recorder.ts";
import { CourseContext } from "../state/use-course.ts";
import { Mouth } from "./mouth.tsx";

interface Props {
  contrast: Contrast;
  session: Session;
  /** The words on the button that leaves. */
  back: string;
  onClose(): void;
}

interface Answer {
  tier: "correct" | "close" | "mispronounced";
  text: string;
}

/** With less, neither word is named as the one that was said. */
const SURE = 0.75;

function answerTo({ choices: [wanted, other], warnings }: Choice): Answer {
  if (warnings.some(({ code }) => code === "no-match"))
    return { tier: "close", text: "That sounded like neither word." };
  if (wanted.probability >= SURE) return { tier: "correct", text: `That sounded like “${wanted.text}”.` };
  if (other.probability >= SURE) return { tier: "mispronounced", text: `That sounded like “${other.text}”.` };
  return { tier: "close", text: `That was between “${wanted.text}” and “${other.text}”.` };
}

/** Shows how two sounds are made, and has the reader say words that differ in just those. */
export function DrillDialog({ contrast, session, back, onClose }: Props): VNode {
  const course = useContext(CourseContext);
  const recorder = useRecorder();
  // Each pair takes two rounds: the hard sound, then the one that it is mixed up with.
  const [round, setRound] = useState(0);
  const [answers, setAnswers] = useState<Answer[]>([]);
  const [problem, setProblem] = useState<string>();
  const [busy, setBusy] = useState(false);
  const pairs = minimalPairs(course, contrast);
  const pair: [string, string] | undefined = pairs[Math.floor(round / 2) % pairs.length];
  const side = round % 2;
  const answer = answers.at(-1);
  const feedback = useReveal<HTMLParagraphElement>(answer);

  async function listen(words: [string, string]): Promise<void> {
    setProblem(undefined);
    try {
      const recording = await recorder.start(words[side]);
      if (!recording) return;
      setBusy(true);
      const heard = answerTo(await session.choose(recording, [words[side], words[1 - side]]));
      setAnswers((earlier) => [...earlier, heard]);
      if (heard.tier === "correct") setRound(round + 1);
      // The other word is the easy one, and would flatter the record.
      if (heard.tier === "close" || (side === 1 && heard.tier === "correct")) return;
      await saveDrillTry({ ...contrast, time: new Date().toISOString(), right: heard.tier === "correct" }).catch(
        (error) => setProblem(`This try is not in Progress. ${messageOf(error)}`),
      );
    } catch (error) {
      setProblem(explain(error));
    } finally {
      setBusy(false);
    }
  }

  return (
    <Dialog title={`/${contrast.expected}/ or /${contrast.heard}/`} onClose={onClose}>
      <div class="dialog-body drill">
        <ul class="pair">
          {[contrast.expected, contrast.heard].map((ipa, i) => (
            <li key={ipa} aria-current={pair && i === side}>
              <strong>
                <span class="hint">/{ipa}/</span> {pair?.[i]}
              </strong>
              <Mouth ipa={ipa} />
              {pair && <ListenButton text={pair[i]} style="quiet small" />}
            </li>
          ))}
        </ul>
        {!pair && <p>No everyday words differ in just these two sounds. Practise the word itself.</p>}
        {pair && (
          <div class="word-actions">
            <button type="button" class="button primary" onClick={() => busy || recorder.toggle(() => listen(pair))}>
              <Icon name={recorder.meter ? "stop" : "microphone"} />
              {recorder.meter ? "Stop" : `Say “${pair[side]}”`}
            </button>
            {recorder.meter && <LevelMeter meter={recorder.meter} />}
          </div>
        )}
        <p ref={feedback} role="status" class={answer && `grade ${answer.tier}`}>
          {answer && <Mark tier={answer.tier} />}
          {answer &&
            `${answer.text} ${answers.filter(({ tier }) => tier === "correct").length} of ${answers.length} so far.`}
        </p>
        {problem && <Notice kind="problem">{problem}</Notice>}
        <button type="button" class="button" onClick={onClose}>
          <Icon name="back" />
          {back}
        </button>
      </div>
    </Dialog>
  );
}
