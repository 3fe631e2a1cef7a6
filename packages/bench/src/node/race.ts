/** This build against another checkout's, each with its own models, as whole processes in turns. */
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { loadUtterance } from "@webgop/cli/corpus/load";
import { writeAtomic } from "@webgop/cli/io/files";
import { WebgopError } from "@webgop/core/errors";
import { timesRealTime } from "../job/figure.ts";
import { repeated, secondsOf } from "../job/workload.ts";
import { type Emit, reasonOf, threadCount } from "../result.ts";
import { summarise } from "../timing.ts";
import { OTHER_BUILD, RACES, THIS_BUILD } from "../topics.ts";
import { type BatchOptions, onWasm, score } from "./batch.ts";
import { type Clip, encodeWav, filled, sampleItem } from "./corpus.ts";
import { COMMAND, COMMAND_PATH } from "./processes.ts";

const ROUNDS = 3;
/** `accurate` is about this many times slower, and gets as much less audio. */
const SLOWER = 5;
const LONG_SECONDS = 600;

export function commandIn(checkout: string): string {
  const command = resolve(checkout, COMMAND_PATH);
  if (existsSync(command) && existsSync(join(checkout, "packages/cli/dist"))) return command;
  throw new WebgopError("usage", `${checkout} is not a built checkout of WebGOP. Run "npm run setup" there.`);
}

/** The sample, over and over. */
async function longClip(folder: string, seconds: number): Promise<Clip> {
  const sample = await loadUtterance(sampleItem());
  const long = repeated(sample, Math.ceil(seconds / secondsOf(sample)));
  const audio = join(folder, "long.wav");
  await writeAtomic(audio, encodeWav(long.recording));
  return { audio, text: long.text, seconds: secondsOf(long) };
}

interface Heat {
  model: string;
  clips: Clip[];
  /** Each is a row, and is set against the one run of the other build. */
  ours: { series: string; flags?: string[] }[];
}

export async function runRace(options: BatchOptions, checkout: string, filter: RegExp, emit: Emit): Promise<void> {
  const { clips, audio, folder } = options;
  const threads = Math.max(...options.threads);
  const long = await longClip(folder, Math.min(LONG_SECONDS, audio));
  const heats: Heat[] = [
    { model: "compact", clips: filled(clips, audio), ours: [{ series: RACES.compact }] },
    {
      model: "accurate",
      clips: filled(clips, audio / SLOWER),
      ours: [{ series: RACES.accurate }, { series: RACES.int8, flags: ["--int8"] }],
    },
    { model: "compact", clips: [long], ours: [{ series: RACES.long }] },
  ];

  async function run({ model, clips, ours }: Heat): Promise<void> {
    const entrants = [
      { flags: [], command: commandIn(checkout) },
      ...ours.map(({ flags = [] }) => ({ flags, command: COMMAND })),
    ];
    const runs = entrants.map((): { ms: number; seconds: number }[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (let place = 0; place < entrants.length; place++) {
        const i = (round + place) % entrants.length;
        // An encoder must never be fetched while a clock runs.
        const flags = [...onWasm(threads), "--offline", ...entrants[i].flags];
        runs[i].push(await score({ model, folder }, clips, flags, entrants[i].command));
      }
    }
    const [theirs, ...speeds] = runs.map((each) => timesRealTime(summarise(each.map(({ ms }) => ms)), each[0].seconds));
    emit({
      figures: ours.flatMap(({ series }, i) => [
        { topic: "race", series, x: THIS_BUILD, ...speeds[i] },
        { topic: "race", series, x: OTHER_BUILD, ...theirs },
      ]),
    });
  }

  for (const heat of heats.filter(({ ours }) => filter.test(ours[0].series))) {
    await run(heat).catch((error) => emit({ gaps: [{ what: heat.ours[0].series, reason: reasonOf(error) }] }));
  }
  const lengths = `compact had ${Math.round(audio)} s of the corpus, accurate a fifth of that, and the long recording was ${Math.round(long.seconds)} s of the sample`;
  emit({ notes: [`The other build was "${basename(resolve(checkout))}". On ${threadCount(threads)}, ${lengths}.`] });
}
