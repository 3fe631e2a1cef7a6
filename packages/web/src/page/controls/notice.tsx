import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";

/** A "problem" stopped something, and interrupts a screen reader. A "caution" comes with a result. */
export function Notice({ kind, children }: { kind: "problem" | "caution"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${kind}`} role={kind === "problem" ? "alert" : undefined}>
      <Icon name="alert" />
      <div>{children}</div>
    </div>
  );
}
