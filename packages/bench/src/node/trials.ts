/** Runs a trial in a process of its own. */
import { fork } from "node:child_process";
import { once } from "@webgop/core/once";
import type { Emit } from "../result.ts";
import { supervise, type Trial, titleOf } from "../trials/trial.ts";
import { bundleForNode } from "./build.ts";
import { lastWords } from "./processes.ts";

const script = once(() => bundleForNode("trial-process"));

/** WebGOP turns this on for itself in Node 20, so the peers get it too. */
const RELAXED_SIMD = process.versions.v8.startsWith("11.3.") ? ["--experimental-wasm-relaxed-simd"] : [];

export async function runInNode(trial: Trial, emit: Emit): Promise<void> {
  const child = fork(await script(), { execArgv: RELAXED_SIMD, stdio: ["ignore", "ignore", "pipe", "ipc"] });
  let complaints = "";
  child.stderr?.on("data", (chunk) => {
    complaints = `${complaints}${chunk}`.slice(-10_000);
  });
  await supervise(titleOf(trial, "Node"), emit, ({ hear, fail }) => {
    child.on("message", hear).on("error", fail);
    child.on("close", (code, signal) => fail(`Its process ended (${signal ?? code}). ${lastWords(complaints)}`));
    child.send(trial);
  });
  child.kill("SIGKILL");
}
