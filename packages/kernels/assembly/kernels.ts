/**
 * The module's exports. A kernel takes (begin, end, scratch, ...): it does the items `begin .. end - 1`, and has the
 * memory at `scratch` to itself. The inner steps are exported only so that they stay functions of their own: V8 never
 * swaps in optimised code during a call, so hot loops belong in short calls.
 */
export * from "./attention";
export { bytePanels, columnSteps, multiplyBytes, rowToBytes } from "./bytes";
export * from "./elementwise";
export * from "./epilogue";
export * from "./forward-backward";
export * from "./gather";
export * from "./matmul";
export * from "./normalise";
export * from "./pack";
export { quantiseRow } from "./quantise";
export * from "./reduce";
export * from "./substitute";
export { multiplyPanel, multiplyQuantised } from "./tile";
export * from "./viterbi";
export * from "./winograd";
