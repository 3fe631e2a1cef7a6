import type { Backend } from "@webgop/core/compute/backend";
import type { Model } from "@webgop/core/model/model";
import { FallbackEngine } from "@webgop/core/pipeline/fallback-engine";
import type { Warning } from "@webgop/core/result/result";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { openBackend } from "@webgop/kernels/node";
import type { LexiconText } from "../options/common.ts";

/** Takes over `backend`. `threads` is for the WebAssembly backend that replaces it, should it fail. */
export async function openEngine(
  model: Model,
  lexicons: LexiconText[],
  backend: Backend,
  { threads, onDeviceLost }: { threads?: number; onDeviceLost?(warning: Warning): void },
): Promise<FallbackEngine> {
  try {
    const openWasm = (): Promise<Backend> => openBackend({ backend: "wasm", threads });
    return new FallbackEngine(model, backend, await loadPronouncer(model, lexicons), { openWasm, onDeviceLost });
  } catch (error) {
    await backend.dispose();
    throw error;
  }
}
