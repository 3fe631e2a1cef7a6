import type { Model } from "@webgop/core/model/model";
import type { Utterance } from "@webgop/core/pipeline/options";

/** What the engine is timed on. */
export interface Workload {
  model: Model;
  /** Each reads and decodes one utterance. They are used again from the first when they run out. */
  loaders: (() => Promise<Utterance>)[];
  /** The bundled sentence, of which longer utterances are made. */
  sample: Utterance;
}

export const secondsOf = ({ recording }: Utterance): number => recording.samples.length / recording.sampleRate;

/** How many times over the sample is read, to show how costs grow with length. */
export const LENGTHS = [1, 4, 16];

export function repeated(utterance: Utterance, times: number): Utterance {
  const { samples: once } = utterance.recording;
  const samples = new Float32Array(times * once.length);
  for (let i = 0; i < times; i++) samples.set(once, i * once.length);
  const text = Array(times).fill(utterance.text.trim()).join(" ");
  return { ...utterance, text, recording: { ...utterance.recording, samples } };
}
