import { createWasmBackend } from "../src/wasm/node.ts";
import { runCases } from "./run-cases.ts";

runCases("WebAssembly", () => createWasmBackend({ threads: 1 }));
runCases("WebAssembly without FMA", () => createWasmBackend({ threads: 1, fma: false }));
