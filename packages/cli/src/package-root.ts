import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside the checkout or the installed package. This file and the bundle's chunks lie equally deep in it. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(new URL("../../../", import.meta.url)), ...parts);
}
