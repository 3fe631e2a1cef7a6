import { join } from "node:path";
import { expect, test } from "vitest";
import { noEncoder } from "../../cli/test/real-encoder.ts";
import { ROOT, scratchFolder, start } from "../../cli/test/webgop.ts";
import { parseResult } from "../src/result.ts";
import { RACES } from "../src/topics.ts";

const MAIN = ["--import", import.meta.resolve("tsx"), join(ROOT, "packages/bench/src/node/main.ts")];

test.skipIf(noEncoder)(
  "a build races a checkout (needs the encoder)",
  async () => {
    const flags = ["--parts", "race", "--against", ROOT, "--audio", "5", "--threads", "1", "--json"];
    const run = await start(process.execPath, [...MAIN, ...flags], { cwd: scratchFolder() }).done;
    expect(run.status, run.stderr).toBe(0);
    const { figures, gaps } = parseResult(run.stdout, "the result");
    expect(gaps).toEqual([]);
    const rows = Object.values(RACES).flatMap((series) => [`${series}: this build`, `${series}: the other`]);
    expect(figures.map(({ series, x }) => `${series}: ${x}`)).toEqual(rows);
  },
  600_000,
);
