// Runs the trial that it is sent. Its parent ends it, since the peers' threads never do.
import { loadUtterance } from "@webgop/cli/corpus/load";
import { loadModel } from "@webgop/cli/models/store";
import * as kernels from "@webgop/kernels/node";
import { javascript } from "../peers/javascript.ts";
import { jaxJs } from "../peers/jax.ts";
import { type Onnxruntime, onnxruntime } from "../peers/onnxruntime.ts";
import { type Peer, TENSOR_KINDS } from "../peers/peer.ts";
import { tensorflow } from "../peers/tensorflow.ts";
import { type Host, runTrial } from "../trials/run.ts";
import type { Trial, TrialMessage } from "../trials/trial.ts";
import { listCorpus, sampleItem } from "./corpus.ts";

/** The peers meet WebGPU in Chromium, which they are made for. */
const WASM_PEERS: Peer[] = [
  {
    name: "onnxruntime-web",
    kinds: TENSOR_KINDS,
    open: async (setting) => onnxruntime(await import("onnxruntime-web"), "wasm", setting),
  },
  { name: "tfjs", kinds: TENSOR_KINDS, open: tensorflow },
  { name: "jax-js", kinds: TENSOR_KINDS, open: jaxJs },
  {
    name: "onnxruntime-node",
    native: true,
    kinds: TENSOR_KINDS,
    open: async (setting) => onnxruntime((await import("onnxruntime-node")) as Onnxruntime, "cpu", setting),
  },
  javascript,
];

const send = (message: TrialMessage): void => void process.send?.(message);

process.on("disconnect", () => process.exit(1));
process.once("message", async (trial: Trial) => {
  const host: Host = {
    runtime: `Node ${process.versions.node}`,
    peers: trial.backend === "wasm" ? WASM_PEERS : [],
    kernels,
    loadWorkload: async () => ({
      model: await loadModel(trial.model),
      loaders: (await listCorpus(trial.corpus)).map((item) => () => loadUtterance(item)),
      sample: await loadUtterance(sampleItem()),
    }),
  };
  await runTrial(host, trial, send);
  send("done");
});
