import { availableParallelism, cpus, release } from "node:os";
import { workOf } from "@webgop/core/acoustic/families";
import type { EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { type Backend, withScope } from "@webgop/core/compute/backend";
import { LEAST_GPU_WORK } from "@webgop/core/compute/speeds";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { findGpuToExamine, openBackend } from "@webgop/kernels/node";
import type { GpuReport } from "@webgop/kernels/webgpu/examiner";
import type { Command } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { stateOf } from "../hub/inventory.ts";
import { print, printable } from "../io/terminal.ts";
import { readModel } from "../models/store.ts";
import { addExamples } from "../options/common.ts";
import { packagePath } from "../package-root.ts";

const BUILT_IN_MODELS = [DEFAULT_MODEL, "accurate", "gmm"];

/** WebGOP works without what is "absent", but not without what "failed". */
interface Finding {
  name: string;
  status: "ok" | "absent" | "failed";
  detail: string;
  tuning?: GpuReport["choice"];
  gpu?: Omit<GpuReport, "choice" | "description">;
}

const SOURCES = {
  default: "by default",
  measured: "as the autotune has just chosen",
  remembered: "as the autotune chose earlier",
};

/** Opening a backend compiles nothing, so it is given a product whose answer is known. */
async function tryOut(backend: Backend): Promise<void> {
  const [product] = await withScope(backend, (scope) => {
    const x = scope.upload(Float32Array.of(1, 2, 3, 4), 2, 2);
    return scope.read(scope.matmul(x, x));
  });
  if (product.join() !== "7,10,15,22") {
    throw new Error(`${backend.description} gave a wrong answer to a test. Update Node.`);
  }
}

async function checkWasm(): Promise<Finding> {
  const name = "wasm";
  let backend: Backend | undefined;
  try {
    backend = await openBackend({ backend: name });
    await tryOut(backend);
    return { name, status: "ok", detail: backend.description };
  } catch (error) {
    return { name, status: "failed", detail: messageOf(error) };
  } finally {
    await backend?.dispose();
  }
}

async function checkGpu(): Promise<Finding> {
  const name = "webgpu";
  let status: Finding["status"] = "absent";
  try {
    const examine = await findGpuToExamine();
    status = "failed";
    const { description, choice: tuning, ...gpu } = await examine();
    if (gpu.check.faults.length === 0) return { name, status: "ok", detail: description, tuning, gpu };
    const detail = `${description} gives wrong answers. Update its driver, and report this.`;
    return { name, status, detail, tuning, gpu };
  } catch (error) {
    return { name, status, detail: messageOf(error) };
  }
}

/** A missing or damaged one is no fault, since the next use downloads it. */
async function checkEncoder(model: string, encoder: EncoderSpec): Promise<Finding> {
  const name = `encoder ${model}`;
  const { state, path, fault } = await stateOf(encoder, {});
  if (state === "ready") return { name, status: "ok", detail: path };
  return {
    name,
    status: "absent",
    detail: fault ?? `Its first use fetches it, as does: webgop models download ${model}`,
  };
}

async function checkModel(model: string): Promise<Finding[]> {
  const name = `model ${model}`;
  const folder = packagePath("models", model);
  try {
    const { encoder } = await readModel(folder);
    return [{ name, status: "ok", detail: folder }, ...(encoder ? [await checkEncoder(model, encoder)] : [])];
  } catch (error) {
    const missing = error instanceof WebgopError && error.code === "unknown-model";
    const detail = `${missing ? `${folder} is missing.` : messageOf(error)} Reinstall WebGOP.`;
    return [{ name, status: "failed", detail }];
  }
}

async function describeAuto({ gpu }: Finding): Promise<string> {
  if (gpu?.adapter.software) return "wasm, since a software adapter is slower. --backend webgpu uses it all the same";
  if (!gpu?.speeds) return "wasm";
  const { wasm, webgpu, callMilliseconds, startMilliseconds } = gpu.speeds;
  const saving = 1 / (wasm * availableParallelism()) - 1 / webgpu;
  if (saving <= 0) return "wasm, which is faster on all this machine's cores";
  const work = Math.max(LEAST_GPU_WORK, (callMilliseconds + startMilliseconds) / saving);
  const lengths: string[] = [];
  for (const name of BUILT_IN_MODELS) {
    const model = await readModel(packagePath("models", name)).catch(() => undefined);
    if (model) lengths.push(`${(work / workOf(model, 60)).toFixed(1)} with ${name}`);
  }
  return `webgpu for servers, and from this many minutes of audio on: ${lengths.join(", ")}`;
}

function describeGpu({ tuning, gpu }: Finding): string[] {
  if (!tuning || !gpu) return [];
  const { identity, features, check, speeds } = gpu;
  const gflops = (speed: number): string => `${((2 * speed) / 1e6).toFixed(1)} GFLOP/s`;
  const lines = [
    `WebGPU's kernels, ${SOURCES[tuning.source]}:`,
    `  matmul  ${tuning.matmul}`,
    `  a row   ${tuning.rows}`,
    `  driver  ${identity}`,
    `  extras  ${features.join(", ") || "none"}`,
    `  check   ${check.kernels - check.faults.length} of ${check.kernels} agree with WebAssembly`,
    ...check.faults.map((fault) => `          ${fault}`),
  ];
  if (speeds) {
    lines.push(
      `  speed   ${gflops(speeds.webgpu)}, and ${gflops(speeds.wasm)} on one thread of WebAssembly`,
      `  delay   ${speeds.callMilliseconds.toFixed(1)} ms a batch, about ${speeds.startMilliseconds.toFixed(0)} ms to start`,
    );
  }
  return ["", ...lines.map((line) => printable(line))];
}

async function doctor({ json }: { json?: boolean }): Promise<void> {
  const system = `${process.platform} ${process.arch} ${release()}, ${cpus()[0]?.model.trim() ?? "unknown processor"}`;
  const node = `${process.version} on ${system}`;
  const wasm = await checkWasm();
  const webgpu = await checkGpu();
  const models = await Promise.all(BUILT_IN_MODELS.map(checkModel));
  const checks: Finding[] = [{ name: "node", status: "ok", detail: node }, wasm, webgpu, ...models.flat()];
  const auto = await describeAuto(webgpu);
  if (checks.some(({ status }) => status === "failed")) process.exitCode = 1;

  if (json) return print(`${JSON.stringify({ schema: 1, version: manifest.version, checks, auto })}\n`);
  const width = Math.max(...checks.map(({ name }) => name.length));
  const lines = checks.map(
    ({ name, status, detail }) => `${name.padEnd(width)}  ${status.padEnd(6)}  ${printable(detail)}`,
  );
  const report = [`WebGOP ${manifest.version}`, ...lines, ...describeGpu(webgpu)];
  await print(`${report.join("\n")}\n\n--backend auto takes ${auto}.\n`);
}

export function define(command: Command): void {
  command
    .option("--json", "print the findings as JSON")
    .addHelpText(
      "after",
      "\nChecks each GPU kernel against WebAssembly. Paste the report into any issue that you file.\nExits with 1 if a backend or a built-in model is broken. Having no GPU is not a fault.",
    )
    .action(doctor);
  addExamples(command, "webgop doctor");
}
