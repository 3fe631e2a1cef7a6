import { trackPitch } from "../audio/pitch.ts";
import type { Matrix } from "../matrix.ts";
import { frameEnergies } from "./speech-normalisation.ts";

/** Loudness and melody, one value a feature frame. Both are logs; pitch is 0 where the frame is unvoiced. */
export interface Contour {
  energy: Float32Array;
  pitch: Float32Array;
}

export function contourOf(samples: Float32Array, sampleRate: number, energies: Matrix): Contour {
  const { hertz } = trackPitch(samples, sampleRate);
  const energy = frameEnergies(energies).map((total) => Math.log(total + 1e-10));
  return { energy, pitch: energy.map((_, t) => (hertz[t] > 0 ? Math.log(hertz[t]) : 0)) };
}

/** A view of frames `start .. end - 1`. */
export function sliceContour({ energy, pitch }: Contour, start: number, end: number): Contour {
  return { energy: energy.subarray(start, end), pitch: pitch.subarray(start, end) };
}
