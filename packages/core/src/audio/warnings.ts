import type { Warning, WarningCode } from "../errors.ts";

function lessReliable(code: WarningCode, why: string): Warning {
  return { code, message: `Scores are less reliable: ${why}.` };
}

export function truncated(seconds: number): Warning {
  return lessReliable("truncated-audio", `the file is cut off after ${seconds.toFixed(1)} s, and is scored that far`);
}

export function damaged(): Warning {
  return lessReliable("damaged-audio", "parts of the file are damaged and could not be decoded");
}

export function dropouts(seconds: number): Warning {
  return lessReliable("damaged-audio", `by the file's own times, ${seconds.toFixed(1)} s of the sound is missing`);
}

export function narrowBand(): Warning {
  return lessReliable("narrow-band", "as on a telephone, the high frequencies that tell s, f and th apart are missing");
}

export function clipping(share: number): Warning {
  return lessReliable("clipping", `${Math.round(share * 100)}% of the speech is clipped. Lower the microphone's gain`);
}

export function loudNoise(): Warning {
  return lessReliable("loud-noise", "the background noise is loud. Record somewhere quieter, or nearer the microphone");
}
