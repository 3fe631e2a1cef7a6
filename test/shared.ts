import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = join(process.env.WEBGOP_SHARED ?? fileURLToPath(new URL("../../shared", import.meta.url)), "/");

/** A path inside the reference data that sits beside the checkout. */
export const shared = (path) => root + path;

/** For `describe.skipIf`. The data is not public, so this is the one reason to skip in CI. */
export const noShared = !existsSync(root);
