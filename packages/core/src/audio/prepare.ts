import type { SignalKernels } from "../compute/backend.ts";
import type { Warning } from "../errors.ts";
import { WebgopError } from "../errors.ts";
import { findSpeech, type Span } from "./endpoints.ts";
import { measureLevels } from "./levels.ts";
import { checkDuration, checkLayout, undecodable } from "./limits.ts";
import { clippedShare, signalToNoise, trebleShare } from "./quality.ts";
import type { Recording } from "./recording.ts";
import { resample } from "./resample.ts";
import type { Scratch } from "./scratch.ts";
import { clipping, loudNoise, narrowBand } from "./warnings.ts";

export interface Speech {
  /** The whole recording at the rate asked for, with no DC offset. */
  samples: Float32Array;
  /** Seconds, of the whole recording. */
  duration: number;
  /** The samples that hold the speech, with a margin. The margin stops at digital silence, which no room sounds like. */
  start: number;
  end: number;
  warnings: Warning[];
}

const NAME = "The recording";
const MARGIN_SECONDS = 0.25;
/** Loud noise hides the quiet sounds at the ends, so more is kept. */
const NOISY_MARGIN_SECONDS = 0.8;
const SHORTEST_SECONDS = 0.08;
/** A whole recording no longer than this is a tap on the button. A scrap of a vowel in it would pass for many words. */
const TAP_SECONDS = 0.2;
const NOISY_DB = 18;
const CLIPPED_SHARE = 0.02;
const TELEPHONE_RATE = 11_025;
const TELEPHONE_TREBLE_DB = -42;
/** Less speech than this may be one vowel, which has no treble to lose. */
const TREBLE_FRAMES = 40;

/**
 * Brings a recording to a model's rate, finds the speech in it and says what may spoil its scores. The samples may lie
 * in what `zeros` gave.
 */
export function prepareSpeech(
  signal: SignalKernels,
  recording: Recording,
  sampleRate: number,
  zeros: Scratch = (length) => new Float32Array(length),
): Speech {
  checkLayout(recording.sampleRate, 1, NAME);
  const duration = recording.samples.length / recording.sampleRate;
  checkDuration(duration, NAME);
  const centred = zeros(recording.samples.length);
  const sound = removeOffset(signal, recording, centred);
  if (sound.end <= sound.start) throw noSpeech("is silent. Check that the right microphone is on");
  if (sound.end - sound.start < SHORTEST_SECONDS * recording.sampleRate) {
    throw noSpeech("holds less sound than the shortest word. Record the whole text");
  }
  const samples = resample(signal, centred, recording.sampleRate, sampleRate);
  const ratio = sampleRate / recording.sampleRate;
  const offset = Math.round(sound.start * ratio);
  const audible = samples.subarray(offset, Math.round(sound.end * ratio));
  const levels = measureLevels(audible, sampleRate);
  const speech = findSpeech(signal, audible, sampleRate, levels);
  if (!speech) throw noSpeech("holds noise but no speech. Check the microphone, and speak nearer to it");
  if (duration <= TAP_SECONDS) {
    const cure = "Hold the button, or keep recording, until the whole text is said.";
    throw new WebgopError("audio-too-short", `${NAME} lasts only ${Math.round(1000 * duration)} ms. ${cure}`);
  }

  const noisy = signalToNoise(levels, speech) < NOISY_DB;
  const margin = Math.round((noisy ? NOISY_MARGIN_SECONDS : MARGIN_SECONDS) * 100) * levels.hop;
  const start = offset + Math.max(0, speech.start * levels.hop - margin);
  const end = offset + Math.min(audible.length, speech.end * levels.hop + margin);

  const warnings = [...recording.warnings];
  // A model of telephone speech misses nothing.
  if (sampleRate > TELEPHONE_RATE) {
    const muffled =
      speech.end - speech.start >= TREBLE_FRAMES &&
      trebleShare(audible, sampleRate, levels, speech) < TELEPHONE_TREBLE_DB;
    if (muffled || recording.sampleRate <= TELEPHONE_RATE) warnings.push(narrowBand());
  }
  const clipped = clippedShare(recording.samples.subarray(start / ratio, end / ratio));
  if (clipped > CLIPPED_SHARE) warnings.push(clipping(clipped));
  if (noisy) warnings.push(loudNoise());
  return { samples, duration, start, end, warnings };
}

function noSpeech(cause: string): WebgopError {
  return new WebgopError("no-speech", `${NAME} ${cause}.`);
}

/** Subtracts the mean of the sound. Digital silence takes no part in the mean, and is not written. */
function removeOffset(signal: SignalKernels, { samples, sampleRate }: Recording, centred: Float32Array): Span {
  const spans = soundSpans(samples, Math.round(sampleRate / 100));
  let sum = 0;
  let count = 0;
  for (const { start, end } of spans) {
    sum += signal.sum(samples.subarray(start, end));
    count += end - start;
  }
  if (!(Math.abs(sum) < 1e15)) throw undecodable(NAME, "holds samples that are not finite numbers from -1 to 1");
  for (const { start, end } of spans)
    signal.add(samples.subarray(start, end), -sum / count, centred.subarray(start, end));
  return { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 };
}

/** What lies between runs of one value that last two hops or more, which is longer than any clipped peak. */
function soundSpans(samples: Float32Array, hop: number): Span[] {
  const spans: Span[] = [];
  let start = 0;
  for (let probe = 0; probe < samples.length; probe += hop) {
    const value = samples[probe];
    if (!Number.isFinite(value)) continue;
    let from = probe;
    let to = probe + 1;
    while (from > start && samples[from - 1] === value) from--;
    while (to < samples.length && samples[to] === value) to++;
    if (to - from < Math.min(2 * hop, samples.length)) continue;
    if (from > start) spans.push({ start, end: from });
    start = to;
    probe = to - hop;
  }
  if (start < samples.length) spans.push({ start, end: samples.length });
  return spans;
}
