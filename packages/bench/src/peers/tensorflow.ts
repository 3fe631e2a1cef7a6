import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import type { Tensor } from "@tensorflow/tfjs-core";
import type { Setting } from "../result.ts";
import { claimCores, type Entrant, type Library } from "./peer.ts";
import type { TensorTask } from "./task.ts";

/** `wasmFolder` is where a page keeps the backend's binaries. */
export async function tensorflow({ backend, threads = 1 }: Setting, wasmFolder?: string): Promise<Library> {
  const tf = await import("@tensorflow/tfjs-core");
  // No checks and no warnings.
  tf.enableProdMode();
  const wasm = backend === "wasm" ? await import("@tensorflow/tfjs-backend-wasm") : undefined;
  if (wasm) {
    if (wasmFolder) wasm.setWasmPaths(wasmFolder);
    if (threads === 1) tf.env().set("WASM_HAS_MULTITHREAD_SUPPORT", false);
    else if (!(await tf.env().getAsync("WASM_HAS_MULTITHREAD_SUPPORT"))) {
      throw new Error("It has threads only in a browser.");
    }
    // It takes no more than half of the cores that it sees.
    if (threads > 1) claimCores(2 * threads);
    wasm.setThreadsCount(threads);
  } else {
    await import("@tensorflow/tfjs-backend-webgpu");
    // Small tensors would go to the CPU.
    tf.env().set("WEBGPU_CPU_FORWARD", false);
  }
  if (!(await tf.setBackend(backend))) throw new Error(`Its ${backend} backend did not start.`);
  if (wasm && wasm.getThreadsCount() !== threads) throw new Error(`It would not take ${threads} threads.`);
  const gpu = wasm ? undefined : (tf.backend() as WebGPUBackend);

  function entrant(form: string | undefined, inputs: Tensor[], call: () => Tensor): Entrant {
    return {
      form,
      async answer() {
        const y = tf.tidy(call);
        const values = await y.data<"float32">();
        y.dispose();
        return [values];
      },
      async run(count) {
        for (let i = 0; i < count; i++) tf.tidy(call).dispose();
        // It holds a few dispatches back, until something is read.
        gpu?.ensureCommandEncoderReady();
        gpu?.endComputePassEncoder();
        gpu?.submitQueue();
        await gpu?.queue.onSubmittedWorkDone();
      },
      dispose: () => tf.dispose(inputs),
    };
  }

  return {
    async enter(task: TensorTask) {
      const matrices = task.kind === "matmul" ? [task.a, task.b] : [task.x];
      const inputs = matrices.map(({ rows, cols, data }) => tf.tensor2d(data, [rows, cols]));
      const [x, weights] = inputs;
      // On WebAssembly, XNNPACK packs the weights at the first call and keeps them.
      if (task.kind === "matmul") return [entrant(undefined, inputs, () => tf.matMul(x, weights))];
      return [
        entrant("logSoftmax", inputs, () => tf.logSoftmax(x)),
        entrant("log of softmax", inputs, () => tf.log(tf.softmax(x))),
      ];
    },
  };
}
