// Runs the trial that it is sent. The page ends it.
import { decodeAudio } from "@webgop/core/audio/decode";
import { decodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import * as kernels from "@webgop/kernels/browser";
import type { Workload } from "../job/workload.ts";
import { javascript } from "../peers/javascript.ts";
import { jaxJs } from "../peers/jax.ts";
import { type Onnxruntime, onnxruntime } from "../peers/onnxruntime.ts";
import { type Peer, TENSOR_KINDS } from "../peers/peer.ts";
import { tensorflow } from "../peers/tensorflow.ts";
import { runTrial } from "../trials/run.ts";
import type { Trial, TrialMessage } from "../trials/trial.ts";
import { browserName } from "./browser-name.ts";

const beside = (path: string): string => new URL(path, import.meta.url).href;

const PEERS: Peer[] = [
  {
    name: "onnxruntime-web",
    kinds: TENSOR_KINDS,
    async open(setting) {
      // It starts its threads from its own file, which is therefore copied and not bundled.
      const ort: Onnxruntime = await import(beside(`peers/ort.${setting.backend}.bundle.min.mjs`));
      return onnxruntime(ort, setting.backend, setting);
    },
  },
  { name: "tfjs", kinds: TENSOR_KINDS, open: (setting) => tensorflow(setting, beside("peers/")) },
  { name: "jax-js", kinds: TENSOR_KINDS, open: jaxJs },
  javascript,
];

async function download(path: string): Promise<Uint8Array> {
  const response = await fetch(beside(path));
  if (!response.ok) throw new Error(`${path} could not be fetched (${response.status}).`);
  return new Uint8Array(await response.arrayBuffer());
}

async function loadWorkload(): Promise<Workload> {
  const [model, audio, prompt] = await Promise.all([MODEL_FILE, "weather.wav", "weather.txt"].map(download));
  const text = new TextDecoder().decode(prompt);
  const load = async () => ({ id: "sample", text, recording: await decodeAudio(audio, "weather.wav") });
  return { model: decodeModel(model, MODEL_FILE), loaders: [load], sample: await load() };
}

const send = (message: TrialMessage): void => postMessage(message);

addEventListener("message", async ({ data }: MessageEvent<Trial>) => {
  await runTrial({ runtime: browserName(), kernels, peers: PEERS, loadWorkload }, data, send);
  send("done");
});
