import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, linkSync, readdirSync, readFileSync, readlinkSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { patiently } from "../../src/io/files.ts";
import { acquire } from "../../src/io/lock.ts";
import { tree } from "../corpus/tree.ts";
import { BIN, CLIP_TEXT, clip, ROOT, start, webgop } from "../webgop.ts";

const QUICK = ["--model", "gmm", "--backend", "wasm", "--threads", "1"];
const refuse = () => {
  throw new Error("held");
};
const grid = (tier) =>
  `File type = "ooTextFile"\nObject class = "TextGrid"\n0 1.5 <exists> 1\n"IntervalTier" "${tier}" 0 1.5 1 0 1.5 "${CLIP_TEXT}"\n`;

test.skipIf(process.platform === "win32")("a second writer is refused while the first runs", async () => {
  const cwd = tree({ "a.wav": clip(), "m.csv": `audio,text\npipe.wav,${CLIP_TEXT}\n` });
  // Nobody writes to it, so the first run cannot end.
  execFileSync("mkfifo", [join(cwd, "pipe.wav")]);
  const first = start(process.execPath, [BIN, "batch", "m.csv", ...QUICK, "--out", "out/model.webgop"], { cwd });
  try {
    await vi.waitFor(() => readFileSync(join(cwd, "out/model.webgop.resume")), { timeout: 60_000 });
    for (const args of [
      ["batch", "m.csv", ...QUICK, "--shard", "2/2", "--force", "--out", "out/model.webgop"],
      ["score", "a.wav", CLIP_TEXT, "--out", "out/../out/model.webgop"],
      ["train", "gmm", "m.csv", "--force", "--out", "out"],
    ]) {
      const { status, stderr } = await webgop(args, { cwd });
      expect(stderr).toContain(`being written by another run (process ${first.child.pid} on`);
      expect(status).toBe(2);
    }
  } finally {
    first.child.kill("SIGKILL");
    await first.done;
  }
  expect((await webgop(["score", "a.wav", CLIP_TEXT, ...QUICK, "--out", "out/model.webgop"], { cwd })).status).toBe(0);
  expect(readdirSync(join(cwd, "out")).filter((name) => name.includes("lock"))).toEqual([]);
});

describe("a lock", () => {
  test("that was left behind goes to exactly one of those who find it", async () => {
    const dead = spawnSync(process.execPath, ["--version"]).pid;
    const lock = join(tree({ lock: `${hostname()}\n${dead}\n` }), "lock");
    const tries = await Promise.allSettled([1, 2, 3, 4].map(() => acquire(lock, { onHeld: refuse })));
    const winners = tries.filter(({ status }) => status === "fulfilled");
    expect(winners).toHaveLength(1);
    winners[0].value();
    expect(existsSync(lock)).toBe(false);
  });

  test.runIf(process.platform === "linux")("is not held by a later process with the same id", async () => {
    const holder = [hostname(), process.ppid, readlinkSync("/proc/self/ns/pid"), "-1"].join("\n");
    const lock = join(tree({ lock: holder }), "lock");
    const release = await acquire(lock, { onHeld: refuse, staleMs: 1e9 });
    expect(readFileSync(lock, "utf8")).toContain(`\n${process.pid}\n`);
    release();
  });

  test("on another machine holds for as long as it is touched", async () => {
    const lock = join(tree({ lock: "elsewhere\n1\n" }), "lock");
    const second = acquire(lock, { onHeld: refuse });
    utimesSync(lock, 1, 1);
    await expect(second).rejects.toThrow("held");
  });
});

describe("no input is replaced:", () => {
  const manifest = `audio,text\na.wav,${CLIP_TEXT}\n`;
  const textGrids = ["--format", "textgrid", "--out", "c"];
  test.each([
    ["a TextGrid transcript", { "c/a.TextGrid": grid("ann") }, ["batch", "c", ...textGrids]],
    [
      "a TextGrid beside the transcript",
      { "c/a.TextGrid": grid("notes"), "c/a.txt": "The" },
      ["batch", "c", ...textGrids, "--force"],
    ],
    ["a listed recording", { "c/m.csv": manifest }, ["batch", "c/m.csv", "--force", "--out", "c/a.wav"]],
    ["a Kaldi table", { "c/text": "a The", "c/wav.scp": "a a.wav" }, ["batch", "c", "--summary", "c/text"]],
    [
      "a manifest named as the journal",
      { "c/r.csv.partial": manifest },
      ["batch", "c/r.csv.partial", "--force", "--out", "c/r.csv"],
    ],
    ["a recording under a second name", {}, ["score", "c/a.wav", "The", "--out", "linked.wav"]],
    ["the model", {}, ["score", "c/a.wav", "The", "--model", "own", "--out", "own/model.webgop"]],
  ])("%s", async (_, files, args) => {
    const before = {
      "c/a.wav": clip(),
      "own/model.webgop": readFileSync(join(ROOT, "models/gmm/model.webgop")),
      ...files,
    };
    const cwd = tree(before);
    linkSync(join(cwd, "c/a.wav"), join(cwd, "linked.wav"));
    const { status, stderr } = await webgop(args.includes("--model") ? args : [...args, ...QUICK], { cwd });
    expect(stderr).toMatch(/would replace/);
    expect(stderr).not.toContain("--force");
    expect(status).toBe(2);
    for (const [name, content] of Object.entries(before)) {
      expect(readFileSync(join(cwd, name)).equals(Buffer.from(content))).toBe(true);
    }
  });

  test("but our own TextGrids beside the recordings are", async () => {
    const cwd = tree({ "c/a.wav": clip(), "c/a.txt": CLIP_TEXT });
    expect((await webgop(["batch", "c", ...QUICK, ...textGrids], { cwd })).status).toBe(0);
    expect((await webgop(["batch", "c", ...QUICK, ...textGrids, "--force"], { cwd })).status).toBe(0);
  });
});

test("a file that Windows holds for a moment is tried again, and other faults are not", async () => {
  const fault = (code) => Object.assign(new Error(code), { code });
  const work = vi.fn().mockRejectedValueOnce(fault("EPERM")).mockRejectedValueOnce(fault("EBUSY")).mockResolvedValue(1);
  expect(await patiently(work)).toBe(1);
  const full = vi.fn().mockRejectedValue(fault("ENOSPC"));
  await expect(patiently(full)).rejects.toThrow("ENOSPC");
  expect(full).toHaveBeenCalledOnce();
});
