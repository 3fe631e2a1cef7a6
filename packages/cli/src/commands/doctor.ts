import type { EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { type Backend, withScope } from "@webgop/core/compute/backend";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { openBackend, openGpu, probeAdapter } from "@webgop/kernels/node";
import { GPU_AUDIO_SECONDS, GPU_ENCODER_SECONDS } from "@webgop/kernels/select";
import type { WebgpuBackend } from "@webgop/kernels/webgpu/backend";
import type { Command } from "commander";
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
  tuning?: WebgpuBackend["choice"];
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
    throw new Error(
      `${backend.description} gave a wrong answer to a test. Use the other backend, and update the driver.`,
    );
  }
}

async function checkBackend(name: "wasm" | "webgpu"): Promise<Finding> {
  let backend: Backend | undefined;
  try {
    const gpu = name === "webgpu" ? await openGpu() : undefined;
    backend = gpu ?? (await openBackend({ backend: name }));
    await tryOut(backend);
    return { name, status: "ok", detail: backend.description, tuning: gpu?.choice };
  } catch (error) {
    const absent = name === "webgpu" && error instanceof WebgopError && error.code === "backend-unavailable";
    return { name, status: absent ? "absent" : "failed", detail: messageOf(error) };
  } finally {
    await backend?.dispose();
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

async function describeAuto(webgpu: Finding): Promise<string> {
  const adapter = webgpu.status === "absent" ? undefined : await probeAdapter();
  if (!adapter) return "wasm";
  if (adapter.software) return "wasm, since a software adapter is slower. --backend webgpu uses it all the same";
  return `webgpu for ${GPU_AUDIO_SECONDS / 60} minutes of audio or more (${GPU_ENCODER_SECONDS} s with an encoder) and for servers, and wasm for shorter jobs`;
}

async function doctor({ json }: { json?: boolean }): Promise<void> {
  const node = `${process.version} on ${process.platform} ${process.arch}`;
  const wasm = await checkBackend("wasm");
  const webgpu = await checkBackend("webgpu");
  const models = await Promise.all(BUILT_IN_MODELS.map(checkModel));
  const checks: Finding[] = [{ name: "node", status: "ok", detail: node }, wasm, webgpu, ...models.flat()];
  const auto = await describeAuto(webgpu);
  if (checks.some(({ status }) => status === "failed")) process.exitCode = 1;

  if (json) return print(`${JSON.stringify({ schema: 1, checks, auto })}\n`);
  const width = Math.max(...checks.map(({ name }) => name.length));
  const lines = checks.map(
    ({ name, status, detail }) => `${name.padEnd(width)}  ${status.padEnd(6)}  ${printable(detail)}`,
  );
  const { tuning } = webgpu;
  if (tuning) {
    lines.push(
      "",
      `WebGPU's kernels, ${SOURCES[tuning.source]}:`,
      `  matmul  ${tuning.matmul}`,
      `  a row   ${tuning.rows}`,
    );
  }
  await print(`${lines.join("\n")}\n\n--backend auto takes ${auto}.\n`);
}

export function define(command: Command): void {
  command
    .option("--json", "print the findings as JSON")
    .addHelpText("after", "\nExits with 1 if a backend or a built-in model is broken. Having no GPU is not a fault.")
    .action(doctor);
  addExamples(command, "webgop doctor");
}
