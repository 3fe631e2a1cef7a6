import { setFlagsFromString } from "node:v8";

/**
 * Results that wait their turn survive collections, and V8 answers by doubling the young generation until it holds 32 MB
 * of garbage, so memory would grow with the corpus. The flag binds every thread, and V8 refuses cached code after it, so
 * call this once the scoring threads have warmed up. Later versions of V8 are untested, and left alone.
 */
export function holdYoungGeneration(): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--semi-space-growth-factor=1");
}
