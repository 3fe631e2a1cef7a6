import type { Warning } from "./../result.js";
/** Decoded mono audio, from -1 to 1. */
export interface Recording {
    samples: Float32Array;
    sampleRate: number;
    warnings: Warning[];
}
