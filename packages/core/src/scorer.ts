export const DEFAULT_MODEL = "compact";

export const BACKENDS = ["auto", "webgpu", "wasm"] as const;
export type BackendChoice = (typeof BACKENDS)[number];

export const MAX_THREADS = 256;
