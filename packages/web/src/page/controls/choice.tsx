import type { VNode } from "preact";
import { useId } from "preact/hooks";

interface Props<T> {
  legend: string;
  hint?: string;
  options: [value: T, label: string][];
  value: T;
  onChange(value: T): void;
}

/** Radio buttons, drawn as a row of segments. */
export function Choice<T extends string>({ legend, hint, options, value, onChange }: Props<T>): VNode {
  const name = useId();
  return (
    <fieldset class="choice">
      <legend class={hint ? undefined : "unseen"}>{legend}</legend>
      {hint && <p class="hint">{hint}</p>}
      <div class="segments">
        {options.map(([option, label]) => (
          <label key={option} class="segment">
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            {label}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
