import { WebgopError } from "../errors.ts";

export const MAX_AUDIO_SECONDS = 30 * 60;
export const MAX_AUDIO_BYTES = 2 ** 30;
export const MIN_SAMPLE_RATE = 4_000;
export const MAX_SAMPLE_RATE = 384_000;
export const MAX_CHANNELS = 32;
/** Of mono, so that a small compressed file cannot unpack to more than 1 GiB of floats. */
export const MAX_DECODED_SAMPLES = 2 ** 28;
/** How much of a file `checkHeader` wants to see. */
export const HEADER_BYTES = 64 * 1024;

export function isSampleRate(rate: number): boolean {
  return rate >= MIN_SAMPLE_RATE && rate <= MAX_SAMPLE_RATE;
}

export function undecodable(name: string, cause: string): WebgopError {
  return new WebgopError("undecodable-audio", `${name} ${cause}. Record or export it again, as WAV, FLAC or MP3.`);
}

const CONVERT = "Convert it to WAV, FLAC or MP3.";

/** For what may well be sound audio, of a kind that another decoder could read. */
export function unsupported(name: string, cause: string): WebgopError {
  return new WebgopError("undecodable-audio", `${name} ${cause}. ${CONVERT}`);
}

/** It goes by the message, which is all that comes back from a worker. */
export function isUnsupported(error: unknown): error is WebgopError {
  return error instanceof WebgopError && error.code === "undecodable-audio" && error.message.endsWith(CONVERT);
}

export function checkLayout(sampleRate: number, channels: number, name: string): void {
  if (!isSampleRate(sampleRate)) {
    throw undecodable(
      name,
      `claims a sample rate of ${sampleRate} Hz, outside ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE}`,
    );
  }
  if (channels < 1 || channels > MAX_CHANNELS) {
    throw undecodable(name, `claims ${channels} channels, outside 1 to ${MAX_CHANNELS}`);
  }
}

export function checkDuration(seconds: number, name: string, maxSeconds = MAX_AUDIO_SECONDS): void {
  // The spare second is for the padding that codecs add to a recording of exactly the limit.
  if (seconds <= maxSeconds + 1) return;
  const limit = maxSeconds === MAX_AUDIO_SECONDS ? `${maxSeconds / 60} minutes` : `${maxSeconds} s`;
  throw new WebgopError(
    "audio-too-long",
    `${name} is longer than the limit of ${limit}. Cut it into shorter recordings.`,
  );
}

export function checkFileSize(bytes: number, name: string): void {
  if (bytes <= MAX_AUDIO_BYTES) return;
  throw new WebgopError(
    "file-too-large",
    `${name} is larger than the limit of ${MAX_AUDIO_BYTES / 2 ** 30} GiB. Cut it, or export it as mono at 16 kHz.`,
  );
}
