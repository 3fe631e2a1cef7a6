import type { VNode } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { localVoice, say } from "../../audio/voice.ts";
import { CourseContext } from "../state/use-course.ts";
import { Icon } from "./icon.tsx";

/** Has the device say the text. It is absent where the device has no voice of its own for the language. */
export function ListenButton({ text, style }: { text: string; style: string }): VNode | null {
  const course = useContext(CourseContext);
  const [voice, setVoice] = useState(() => localVoice(course.tag));
  useEffect(() => {
    const update = (): void => setVoice(localVoice(course.tag));
    update();
    globalThis.speechSynthesis?.addEventListener("voiceschanged", update);
    return () => globalThis.speechSynthesis?.removeEventListener("voiceschanged", update);
  }, [course.tag]);
  if (!voice) return null;
  return (
    <button type="button" class={`button ${style}`} onClick={() => say(text, voice)}>
      <Icon name="speaker" />
      <span>Listen</span>
    </button>
  );
}
