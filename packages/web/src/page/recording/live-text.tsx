import { tierOf } from "@webgop/core/result/display";
import type { LiveUpdate } from "@webgop/core/result/live";
import { punctuate } from "@webgop/core/result/punctuation";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

/** The text while it is being read: the word that is due, and the verdicts so far. It keeps that word in view. */
export function LiveText({ text, update, long }: { text: string; update: LiveUpdate; long: boolean }): VNode {
  const { prompt, words, position } = update;
  const box = useRef<HTMLParagraphElement>(null);
  const around = useMemo(
    () =>
      punctuate(
        text,
        prompt.map((word) => ({ text: word })),
      ),
    [text, prompt],
  );
  useLayoutEffect(() => {
    const word = box.current?.querySelector<HTMLElement>("[aria-current]");
    if (word) box.current?.scrollTo({ top: word.offsetTop - box.current.clientHeight / 3 });
  }, [position]);
  return (
    <p ref={box} class={long ? "live-text long" : "live-text"}>
      {prompt.map((word, i) => (
        <span key={i}>
          {around[i].before}
          <span data-tier={words[i] && tierOf(words[i])} aria-current={i === position || undefined}>
            {word}
          </span>
          {around[i].after}{" "}
        </span>
      ))}
    </p>
  );
}
