import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimises hundreds of lukewarm functions in every scoring thread, which takes a third of a short batch's
 * processor time, while the batch wants every core. This has it wait longer. V8 refuses cached code once its flags have
 * changed, so call it after the threads have started. Later versions have other flags, and are left alone.
 */
export function optimiseLess(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=600000");
}
