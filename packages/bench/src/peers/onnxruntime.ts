import type * as Ort from "onnxruntime-web";
import type { Setting } from "../result.ts";
import { onnxModel } from "./onnx-model.ts";
import type { Entrant, Library } from "./peer.ts";
import type { TensorTask } from "./task.ts";

/** Each is a chain of operators. */
const FORMS = { matmul: [["MatMul"]], logSoftmax: [["LogSoftmax"], ["Softmax", "Log"]] };

export type Onnxruntime = Pick<typeof Ort, "InferenceSession" | "env">;

/** For both of its builds: `provider` is "wasm" or "webgpu" in onnxruntime-web, and "cpu" in onnxruntime-node. */
export function onnxruntime(ort: Onnxruntime, provider: string, { threads = 1 }: Setting): Library {
  const onGpu = provider === "webgpu";
  ort.env.logLevel = "error";
  if (provider !== "cpu") ort.env.wasm.numThreads = threads;
  const wanted = onGpu ? "y" : "corner";

  async function entrant(task: TensorTask, operators: string[]): Promise<Entrant> {
    const session = await ort.InferenceSession.create(onnxModel(task, operators, !onGpu), {
      executionProviders: [provider],
      graphOptimizationLevel: "all",
      intraOpNumThreads: threads,
      logSeverityLevel: 3,
      // An operator that it lacks on the GPU would silently run on the CPU.
      ...(onGpu && { preferredOutputLocation: "gpu-buffer", extra: { session: { disable_cpu_ep_fallback: "1" } } }),
    });
    const device = onGpu ? ((await ort.env.webgpu.device) as GPUDevice) : undefined;
    return {
      form: operators.join(", "),
      async answer() {
        const { y } = await session.run({}, ["y"]);
        return [(await y.getData(true)) as Float32Array];
      },
      async run(count) {
        for (let i = 0; i < count; i++) (await session.run({}, [wanted]))[wanted].dispose();
        await device?.queue.onSubmittedWorkDone();
      },
      dispose: () => session.release(),
    };
  }

  return {
    async enter(task: TensorTask) {
      const entrants: Entrant[] = [];
      const faults: unknown[] = [];
      for (const operators of FORMS[task.kind]) {
        await entrant(task, operators).then(
          (made) => entrants.push(made),
          (error) => faults.push(error),
        );
      }
      if (entrants.length === 0) throw faults[0];
      return entrants;
    },
  };
}
