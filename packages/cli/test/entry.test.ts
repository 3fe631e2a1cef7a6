import { statSync } from "node:fs";
import { ACCENT_NAMES } from "@webgop/core/api/checks";
import { ACCENTS } from "@webgop/core/text/accents";
import { expect, test } from "vitest";

test("the entry that an app bundles holds no dictionary, and yet knows every accent", () => {
  expect(statSync(new URL("../dist/library.js", import.meta.url)).size).toBeLessThan(100_000);
  expect(ACCENT_NAMES).toEqual(ACCENTS);
});
