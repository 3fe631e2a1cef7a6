import { worklet } from "generated:site";
import type { Samples } from "@webgop/core/api/scorer";
import { setAudioSession } from "./audio-session.ts";
import { AutoStop, LONGEST_RECORDING, levelOf } from "./auto-stop.ts";

/** Browsers tune these for calls, and they eat the quiet consonants. */
const UNPROCESSED = { noiseSuppression: false, echoCancellation: false, autoGainControl: false, channelCount: 1 };

const FAULTS: Record<string, string> = {
  NotAllowedError: "The microphone is blocked. Allow it in your browser's settings for this site, or choose a file.",
  NotFoundError: "No microphone was found. Plug one in, or choose a file.",
  NotReadableError: "The microphone would not start. Close any other app that uses it, and try again.",
};

/** Takes each block. Says whether to stop, or nothing if it has failed: the level decides then. */
export type Follow = (samples: Float32Array, sampleRate: number) => boolean | undefined;

export interface Listener {
  follow?: Follow;
  /** How many words to expect. */
  words: number;
  /** Ends the recording early. */
  stop: AbortSignal;
  onLevel(decibels: number, seconds: number): void;
}

async function capture(context: AudioContext, stream: MediaStream, listener: Listener): Promise<Float32Array[]> {
  const node = new AudioWorkletNode(context, "capture", { channelCount: 1, channelCountMode: "explicit" });
  const source = context.createMediaStreamSource(stream);
  // Its output is silent, but some browsers run only what leads to the speakers.
  source.connect(node).connect(context.destination);
  const blocks: Float32Array[] = [];
  const autoStop = new AutoStop(listener.words);
  await new Promise<unknown>((finish) => {
    if (listener.stop.aborted) finish(null);
    listener.stop.addEventListener("abort", finish);
    stream.getTracks()[0].addEventListener("ended", finish);
    node.port.onmessage = ({ data }: MessageEvent<Float32Array>) => {
      blocks.push(data);
      const level = levelOf(data);
      const seemsDone = autoStop.hear(level, data.length / context.sampleRate);
      if ((listener.follow?.(data, context.sampleRate) ?? seemsDone) || autoStop.seconds >= LONGEST_RECORDING)
        finish(null);
      listener.onLevel(level, autoStop.seconds);
    };
  });
  node.port.close();
  source.disconnect();
  return blocks;
}

/** Records until the reader has finished. Rejects with a message for the reader. */
export async function record(listener: Listener): Promise<Samples> {
  if (!navigator.mediaDevices) {
    throw new Error("Browsers offer the microphone only to pages on HTTPS or localhost. You can still choose a file.");
  }
  setAudioSession("auto");
  // Made before the first await, while the click still counts as leave to start audio.
  const context = new AudioContext();
  let stream: MediaStream | undefined;
  try {
    await context.audioWorklet.addModule(worklet);
    stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED });
    void context.resume();
    const blocks = await capture(context, stream, listener);
    const samples = new Float32Array(blocks.length * (blocks[0]?.length ?? 0));
    for (const [i, block] of blocks.entries()) samples.set(block, i * block.length);
    return { samples, sampleRate: context.sampleRate };
  } catch (error) {
    throw new Error(FAULTS[(error as Error).name] ?? "Recording did not start. Try again, or choose a file.");
  } finally {
    for (const track of stream?.getTracks() ?? []) track.stop();
    void context.close();
  }
}
