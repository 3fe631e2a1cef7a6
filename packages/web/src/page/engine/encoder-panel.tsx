// Loaded only when a model with an encoder is chosen.
import { megabytes } from "@webgop/core/hub/megabytes";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { EncoderKeeper } from "../../encoder/keeper.ts";
import { Notice } from "../controls/notice.tsx";

export { EncoderKeeper } from "../../encoder/keeper.ts";

interface Props {
  keeper: EncoderKeeper;
  /** The model that scores meanwhile. */
  standIn: string;
  /** Goes back to that model. */
  onDecline(): void;
}

/** Offers an encoder's download, follows it, and removes it. */
export function EncoderPanel({ keeper, standIn, onDecline }: Props): VNode | null {
  const { state, model, total } = keeper;
  const panel = useRef<HTMLElement>(null);
  const pressed = useRef(false);
  // The button that was pressed is gone, and the keyboard's place must not go with it.
  useLayoutEffect(() => {
    if (pressed.current && document.activeElement === document.body) panel.current?.focus();
  }, [state.step]);
  if (state.step === "checking") return null;

  const size = megabytes(model.bytes + total);
  const button = (label: string, action: () => void, kind = ""): VNode => (
    <button
      key={label}
      type="button"
      class={`button small ${kind}`}
      onClick={() => {
        pressed.current = true;
        action();
      }}
    >
      {label}
    </button>
  );
  const remove = button("Remove from this device", () => void keeper.remove().then(onDecline));
  const meanwhile = `Until it is here, “${standIn}” does the scoring.`;
  const { host } = new URL(keeper.url);
  const from = host === location.host ? "this site" : host;

  let title = `The “${model.name}” model is on this device`;
  let body: VNode;
  if (state.step === "ready") {
    if (!state.kept) title = `The “${model.name}” model is here for this visit`;
    const unkept = "The browser had no room to keep it, so the next visit needs a new download.";
    body = (
      <>
        <p>{state.kept ? `It takes ${size}, and needs no network.` : unkept}</p>
        <div class="encoder-actions">{remove}</div>
      </>
    );
  } else if (state.step === "downloading") {
    title = `Downloading the “${model.name}” model`;
    body = (
      <>
        <p>{state.note ?? meanwhile}</p>
        <div class="encoder-actions">
          <progress aria-label="Download" value={state.loaded / total} />
          <span>{`${megabytes(state.loaded)} of ${size}`}</span>
          {button("Cancel", () => void keeper.pause())}
        </div>
      </>
    );
  } else {
    title = `The “${model.name}” model is a download of ${size}`;
    const left = megabytes(model.bytes + total - state.loaded);
    body = (
      <>
        <p>
          {from === host ? `Most of it comes from ${from}` : `It comes from ${from}`}, and is kept on this device until
          the browser clears it, as Safari does after a week unused. Your voice is never sent anywhere. {meanwhile}
        </p>
        {state.problem && <Notice kind="problem">{state.problem}</Notice>}
        <div class="encoder-actions">
          {button(state.loaded > 0 ? `Resume, ${left} left` : `Download ${size}`, () => keeper.download(), "primary")}
          {button("Not now", onDecline)}
          {state.loaded > 0 && remove}
        </div>
      </>
    );
  }
  return (
    <section ref={panel} class="encoder" aria-label="Model download" tabIndex={-1}>
      <p role="status">
        <strong>{title}</strong>
      </p>
      {body}
    </section>
  );
}
