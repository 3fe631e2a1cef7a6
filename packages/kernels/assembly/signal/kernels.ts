/** The exports of the module for audio. It runs on one thread and fuses nothing, so every machine gives the same bits. */
export * from "./affine";
export * from "./filter-bank";
export * from "./filters";
export * from "./samples";
