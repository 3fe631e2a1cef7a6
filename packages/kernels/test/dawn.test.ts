import { expect, test } from "vitest";
import { adviceOnDawn } from "../src/webgpu/dawn.ts";

test.each([
  ["ERR_DLOPEN_FAILED", "linux", "x64", /glibc 2\.34/],
  ["ERR_DLOPEN_FAILED", "darwin", "arm64", /macOS 26/],
  ["ERR_DLOPEN_FAILED", "win32", "x64", /Visual C\+\+/],
  ["MODULE_NOT_FOUND", "linux", "x64", /^Reinstall/],
  ["MODULE_NOT_FOUND", "linux", "arm", /no binary for linux on arm/],
])("%s on %s %s names its cause", (code, platform, arch, advice) => {
  expect(adviceOnDawn({ code }, { platform, arch })).toMatch(advice);
});
