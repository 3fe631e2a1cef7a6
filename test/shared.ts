import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../shared/", import.meta.url));

/** A path inside the reference data that sits beside the checkout. */
export const shared = (path) => root + path;

/** For `describe.skipIf`. In CI nothing skips: missing data fails there. */
export const noShared = !process.env.CI && !existsSync(root);
