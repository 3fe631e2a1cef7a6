import type { Array as JaxArray } from "@jax-js/jax";
import type { Matrix } from "@webgop/core/math/matrix";
import type { Setting } from "../result.ts";
import { claimCores, type Entrant, type Library } from "./peer.ts";
import type { TensorTask } from "./task.ts";

function transposed({ rows, cols, data }: Matrix): Matrix {
  return { rows: cols, cols: rows, data: data.map((_, i) => data[(i % rows) * cols + Math.floor(i / rows)]) };
}

/** It has no setting for threads: it starts a Web Worker a core, or works in the caller where there are none. */
function limitThreads(threads: number): void {
  if (threads === 1) Object.assign(globalThis, { Worker: undefined });
  else if (typeof Worker === "undefined") throw new Error("It has threads only in a browser.");
  else claimCores(threads);
}

export async function jaxJs({ backend, threads = 1 }: Setting): Promise<Library> {
  if (backend === "wasm") limitThreads(threads);
  const { defaultDevice, getWebGPUDevice, init, jit, nn, numpy: np } = await import("@jax-js/jax");
  if (!(await init(backend)).includes(backend)) throw new Error(`Its ${backend} backend did not start.`);
  defaultDevice(backend);
  const device = backend === "webgpu" ? getWebGPUDevice() : undefined;

  function entrant(form: string | undefined, matrices: Matrix[], f: (...inputs: JaxArray[]) => JaxArray): Entrant {
    const inputs = matrices.map(({ rows, cols, data }) =>
      np.array(data as Float32Array<ArrayBuffer>, { shape: [rows, cols] }),
    );
    const compiled = jit(f);
    const call = (): JaxArray => compiled(...inputs.map((input) => input.ref));
    return {
      form,
      answer: async () => [(await call().data()) as Float32Array],
      async run(count) {
        // It is lazy, so each result must be asked for. On a GPU they are asked for together, to keep the queue full.
        const pending: Promise<void>[] = [];
        for (let i = 0; i < count; i++) {
          const y = call();
          pending.push(y.blockUntilReady().then(() => y.dispose()));
          if (!device) await pending[i];
        }
        await Promise.all(pending);
        await device?.queue.onSubmittedWorkDone();
      },
      dispose() {
        compiled.dispose();
        for (const input of inputs) input.dispose();
      },
    };
  }

  return {
    async enter(task: TensorTask) {
      if (task.kind === "logSoftmax") return [entrant(undefined, [task.x], (x) => nn.logSoftmax(x))];
      return [
        entrant("weights by rows", [task.a, task.b], (a, b) => np.matmul(a, b)),
        entrant("weights by columns", [task.a, transposed(task.b)], (a, b) => np.matmul(a, b.transpose())),
      ];
    },
  };
}
