import type { RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";

/** Scrolls an answer into view whenever `answer` becomes something, since on a phone it may lie below the screen. */
export function useReveal<T extends HTMLElement>(answer: unknown): RefObject<T | null> {
  const element = useRef<T>(null);
  useEffect(() => {
    if (answer) element.current?.scrollIntoView({ block: "nearest" });
  }, [answer]);
  return element;
}
