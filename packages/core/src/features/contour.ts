import { trackPitch } from "../audio/pitch.ts";
import type { SignalKernels } from "../compute/backend.ts";
import type { Matrix } from "../math/matrix.ts";
import { frameEnergies } from "./speech-normalisation.ts";

/** Loudness and melody, one value a feature frame. Both are logs; pitch is 0 where the frame is unvoiced. */
export interface Contour {
  energy: Float32Array;
  pitch: Float32Array;
}

/** `closely` is for tones: see `trackPitch`. */
export function contourOf(
  signal: SignalKernels,
  samples: Float32Array,
  sampleRate: number,
  energies: Matrix,
  closely = false,
): Contour {
  const { hertz } = trackPitch(signal, samples, sampleRate, closely);
  // An unvoiced frame's 0 Hz is raised to 1, whose log is 0.
  const pitch = new Float32Array(energies.rows);
  pitch.set(signal.logarithm(hertz.subarray(0, pitch.length), 0, 1));
  return { energy: signal.logarithm(frameEnergies(energies), 1e-10, 0), pitch };
}

/** A view of frames `start .. end - 1`. */
export function sliceContour({ energy, pitch }: Contour, start: number, end: number): Contour {
  return { energy: energy.subarray(start, end), pitch: pitch.subarray(start, end) };
}
