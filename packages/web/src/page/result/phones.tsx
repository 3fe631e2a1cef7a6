import {
  faultsOf,
  isRepair,
  phonesShown,
  pointsOf,
  remarkOn,
  rivalOf,
  TIER_LABELS,
  tierOf,
  wasRead,
} from "@webgop/core/result/display";
import type { PhoneResult, WordResult } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { minimalPairs } from "../../practice/minimal-pairs.ts";
import { Mark } from "../controls/icon.tsx";
import { ActionsContext } from "../state/actions.ts";
import { CourseContext } from "../state/use-course.ts";
import { Tones } from "./tones.tsx";

interface Props {
  word: WordResult;
  selected?: number;
  onSelect(phone: number): void;
}

function DrillLink({ phone }: { phone: PhoneResult }): VNode | null {
  const { drill } = useContext(ActionsContext);
  const rival = rivalOf(phone);
  if (!rival?.ipa) return null;
  const contrast = { expected: phone.ipa, heard: rival.ipa };
  const course = useContext(CourseContext);
  const [pair] = minimalPairs(course, contrast);
  return (
    <button type="button" class="link" onClick={() => drill(contrast)}>
      {pair ? `Drill “${pair[0]}” and “${pair[1]}”` : "See the difference"}
    </button>
  );
}

/** A word's phones, each with its score, and the advice for those that were flagged or close. */
export function Phones({ word, selected, onSelect }: Props): VNode {
  const { verdict } = word;
  const phones = phonesShown(word);
  const faults = faultsOf(word);
  const chosen = selected === undefined ? undefined : phones[selected];
  return (
    <>
      <ul class="phones" aria-label="Sounds">
        {phones.map((phone, i) => (
          <li key={i}>
            <button
              type="button"
              class={`phone ${tierOf(phone)}`}
              aria-current={i === selected}
              onClick={() => onSelect(i)}
            >
              <span class="ipa">{phone.ipa}</span> <span class="number">{pointsOf(phone) ?? "–"}</span>
              <span class="unseen">, {TIER_LABELS[tierOf(phone)]}</span>
              {tierOf(phone) !== "correct" && <Mark tier={tierOf(phone)} />}
            </button>
          </li>
        ))}
      </ul>
      <p class="hint heard" aria-live="polite">
        {chosen && !faults.includes(chosen) && `${remarkOn(chosen)}.`}
      </p>
      {faults.length > 0 && (
        <ul class="advice">
          {faults.map((phone, i) => (
            <li key={i}>
              <strong>{remarkOn(phone)}.</strong> {phone.advice} <DrillLink phone={phone} />
            </li>
          ))}
        </ul>
      )}
      <Tones word={word} />
      {word.stressAdvice && tierOf(word) !== "correct" && (
        <p class="advice stress-advice">
          <span>
            <strong>The stress seemed to be on the wrong syllable.</strong> {word.stressAdvice}
          </span>
        </p>
      )}
      {!wasRead(word) && (
        <p class="remark">
          {verdict === "omitted"
            ? "This word was not heard. It may have been skipped, or very quiet."
            : isRepair(word)
              ? "This was a first attempt at the words that follow. It does not count as an error."
              : "This was heard between the words of the text. It may be a repeat, a hesitation or a noise."}
        </p>
      )}
    </>
  );
}
