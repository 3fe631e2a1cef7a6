import type { PhoneResult, WordResult } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { remarkOn, shown, VERDICT_LABELS } from "../../practice/feedback.ts";
import { Mark } from "../controls/icon.tsx";

interface Props {
  word: WordResult;
  selected?: number;
  onSelect(phone: number): void;
}

function heardAs({ heard }: PhoneResult): string {
  return heard.map(({ ipa, probability }) => `/${ipa}/ ${Math.round(100 * probability)}%`).join(", ");
}

/** A word's phones, each with its score, and the advice for those that were flagged. */
export function Phones({ word: { phones, verdict }, selected, onSelect }: Props): VNode {
  const chosen = selected === undefined ? undefined : phones[selected];
  const wasRead = verdict === "correct" || verdict === "mispronounced";
  return (
    <>
      <ul class="phones" aria-label="Sounds">
        {phones.map((phone, i) => (
          <li key={i}>
            <button
              type="button"
              class={`phone ${phone.verdict}`}
              aria-current={i === selected}
              onClick={() => onSelect(i)}
            >
              <span class="ipa">{phone.ipa}</span>{" "}
              <span class="number">{phone.heard.length > 0 ? shown(phone.score) : "–"}</span>
              <span class="unseen">, {VERDICT_LABELS[phone.verdict]}</span>
              {phone.verdict !== "correct" && <Mark verdict={phone.verdict} />}
            </button>
          </li>
        ))}
      </ul>
      <p class="hint heard" aria-live="polite">
        {chosen && chosen.heard.length > 0 && `/${chosen.ipa}/ came through as ${heardAs(chosen)}`}
      </p>
      {verdict === "mispronounced" && (
        <ul class="advice">
          {phones.map(
            (phone, i) =>
              phone.verdict !== "correct" && (
                <li key={i}>
                  <strong>{remarkOn(phone)}.</strong> {phone.advice}
                </li>
              ),
          )}
        </ul>
      )}
      {!wasRead && (
        <p class="remark">
          {verdict === "omitted"
            ? "This word was not heard. It may have been skipped, or very quiet."
            : "This was heard between the words of the text. It may be a repeat, a hesitation or a noise."}
        </p>
      )}
    </>
  );
}
