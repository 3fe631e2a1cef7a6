import type { Pace } from "../pipeline/options.ts";
import type { Turns } from "./job.ts";

/** Resolves once waiting messages have had their turn. A browser would delay a timer by 4 ms. */
export function nextTurn(): Promise<unknown> {
  const { setImmediate } = globalThis as { setImmediate?(run: (value?: unknown) => void): unknown };
  if (setImmediate) return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

/** What the engine awaits between its steps: it reports, gives way when a slice is used up, and throws once aborted. */
export function pacer({ slice = Infinity, signal, onProgress }: Turns): Pace {
  let since = performance.now();
  return async (share) => {
    if (performance.now() - since >= slice) {
      onProgress?.(share);
      await nextTurn();
      since = performance.now();
    }
    signal?.throwIfAborted();
  };
}
