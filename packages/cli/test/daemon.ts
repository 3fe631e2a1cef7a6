import { afterAll, vi } from "vitest";
import { BIN, start } from "./webgop.ts";

const children = new Set();
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

/** Waits for `check` to pass. The limit only ends a test that hangs. */
export const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 20 });

/** Starts a program that is killed when the test file ends. `said(pattern)` waits for it to print a match. */
export function background(program, args, options) {
  const { child, done } = start(program, args, options);
  children.add(child);
  let output = "";
  let ended = false;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  void done.finally(() => (ended = true));
  async function said(pattern) {
    await until(() => {
      if (!ended && !pattern.test(output)) throw new Error(`No ${pattern} in: ${output}`);
    });
    if (!pattern.test(output)) throw new Error(`It ended with no ${pattern} in: ${output}`);
    return pattern.exec(output);
  }
  function stop(signal = "SIGTERM") {
    child.kill(signal);
    return done;
  }
  return { child, done, said, stop };
}

export const daemon = (args, options) => background(process.execPath, [BIN, ...args], options);
