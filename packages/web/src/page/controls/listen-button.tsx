import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { localVoice, say } from "../../audio/voice.ts";
import { Icon } from "./icon.tsx";

/** Has the device say the text. It is absent where the device has no English voice of its own. */
export function ListenButton({ text, style }: { text: string; style: string }): VNode | null {
  const [voice, setVoice] = useState(localVoice);
  useEffect(() => {
    const update = (): void => setVoice(localVoice());
    update();
    globalThis.speechSynthesis?.addEventListener("voiceschanged", update);
    return () => globalThis.speechSynthesis?.removeEventListener("voiceschanged", update);
  }, []);
  if (!voice) return null;
  return (
    <button type="button" class={`button ${style}`} onClick={() => say(text, voice)}>
      <Icon name="speaker" />
      <span>Listen</span>
    </button>
  );
}
