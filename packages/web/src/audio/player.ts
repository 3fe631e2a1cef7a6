import type { Samples } from "@webgop/core/api/scorer";
import { setAudioSession } from "./audio-session.ts";

/** Enough to keep a cut from clicking. */
const FADE = 0.004;

interface Span {
  start: number | null;
  end: number | null;
}

interface Playing {
  audio: Samples;
  source: AudioBufferSourceNode;
  /** The context's time at which the recording's time 0 would have played. */
  origin: number;
}

let context: AudioContext | undefined;
let playing: Playing | undefined;
const listeners = new Set<() => void>();

function setPlaying(next?: Playing): void {
  playing = next;
  for (const listener of listeners) listener();
}

/** Tells of each start and stop. Returns the way to unsubscribe. */
export function watchPlayer(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Seconds into `audio`, if that is what is playing. */
export function playhead(audio: Samples | undefined): number | undefined {
  return context && playing && playing.audio === audio ? context.currentTime - playing.origin : undefined;
}

export function stopPlaying(): void {
  playing?.source.stop();
  globalThis.speechSynthesis?.cancel();
  setPlaying();
}

/** Most sounds last 50 ms or less, which by themselves are a click. */
const SHORTEST_HEARD = 0.3;

/** A sound with enough on either side to be heard as speech. */
export function withSurroundings({ start, end }: Span): Span {
  if (start === null || end === null) return { start, end };
  const margin = Math.max(0, SHORTEST_HEARD - (end - start)) / 2;
  return { start: Math.max(0, start - margin), end: end + margin };
}

/** Plays a stretch in place of whatever was playing. One with no times, such as an omitted word, is silent. */
export function play(audio: Samples | undefined, { start, end }: Span): void {
  stopPlaying();
  if (!audio || start === null || end === null) return;
  const { samples, sampleRate } = audio;
  const stretch = samples.slice(Math.round(start * sampleRate), Math.round(end * sampleRate));
  if (stretch.length === 0) return;
  const fade = Math.min(FADE * sampleRate, stretch.length / 2);
  for (let i = 0; i < fade; i++) {
    stretch[i] *= i / fade;
    stretch[stretch.length - 1 - i] *= i / fade;
  }
  setAudioSession("playback");
  context ??= new AudioContext();
  void context.resume();
  const buffer = new AudioBuffer({ length: stretch.length, sampleRate });
  buffer.copyToChannel(stretch, 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.onended = () => playing?.source === source && setPlaying();
  source.start();
  setPlaying({ audio, source, origin: context.currentTime - start });
}
