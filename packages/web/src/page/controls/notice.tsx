import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";
import { useReveal } from "./use-reveal.ts";

/** A "problem" stopped something, and interrupts a screen reader. A "caution" comes with a result. */
export function Notice({ kind, children }: { kind: "problem" | "caution"; children: ComponentChildren }): VNode {
  const element = useReveal<HTMLDivElement>(kind === "problem" && (typeof children !== "string" || children));
  return (
    <div ref={element} class={`notice ${kind}`} role={kind === "problem" ? "alert" : undefined}>
      <Icon name="alert" />
      <div>{children}</div>
    </div>
  );
}
