/** Chooses and compiles one of the builds of assembly/. */
import { type Build, fused, plain } from "../../build/kernels.js";

/** Bit 1 of a memory's limits. */
const SHARED = 2;

/** Gives the module, or nothing where relaxed SIMD is not to be had. */
export type CompileRelaxed = (bytes: Uint8Array<ArrayBuffer>) => Promise<WebAssembly.Module | undefined>;

export const compileIfValid: CompileRelaxed = (bytes) => WebAssembly.compile(bytes).catch(() => undefined);

function bytesOf({ base64, memoryFlagsOffset }: Build, shared: boolean): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  if (shared) bytes[memoryFlagsOffset] |= SHARED;
  return bytes;
}

export interface Compiled {
  module: WebAssembly.Module;
  /** Whether it uses relaxed SIMD: its fused multiply-add, and its dot product of bytes. */
  fma: boolean;
}

export async function compileKernels(shared: boolean, compileRelaxed?: CompileRelaxed): Promise<Compiled> {
  const module = await compileRelaxed?.(bytesOf(fused, shared));
  return module ? { module, fma: true } : { module: await WebAssembly.compile(bytesOf(plain, shared)), fma: false };
}
