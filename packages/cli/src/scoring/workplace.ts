// What stands behind the Node library's scorer: the service's pool of threads.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { bytesOf, compacted, isPlace, isSamples, nameOf } from "@webgop/core/api/audio-input";
import type { Call, Workplace } from "@webgop/core/api/client";
import { DEFAULT_MODEL, type LexiconInput, type ScorerOptions } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { failure } from "@webgop/core/result/result";
import { readText } from "../io/files.ts";
import type { LexiconText } from "../options/common.ts";
import { LivePool } from "./live-pool.ts";
import { openInBackground } from "./open.ts";
import type { Job } from "./scoring.ts";
import { readSetup, withWeights } from "./setup.ts";

function pathOf(place: string | URL): string {
  if (typeof place === "string") return place;
  if (place.protocol === "file:") return fileURLToPath(place);
  throw new WebgopError("usage", `In Node, only file: URLs are read, not ${place.protocol} ones. Download it first.`);
}

async function readLexicon(lexicon: LexiconInput): Promise<LexiconText> {
  if (!isPlace(lexicon)) return { name: "The lexicon", text: lexicon.text };
  return { name: String(lexicon), text: await readText(pathOf(lexicon)) };
}

async function jobOf({ audio, ...question }: Call): Promise<Job> {
  // A whole path, since "-" is no pipe here, and a process that scores keeps the folder that it started in.
  if (isPlace(audio)) return { ...question, source: { path: resolve(pathOf(audio)) } };
  if (!isSamples(audio)) return { ...question, bytes: compacted(await bytesOf(audio)), name: nameOf(audio) };
  return { ...question, recording: { samples: compacted(audio.samples), sampleRate: audio.sampleRate, warnings: [] } };
}

export async function openWorkplace(options: ScorerOptions): Promise<Workplace> {
  const { backend = "auto", threads, offline, encoderDir, onDownload } = options;
  const model = pathOf(options.model ?? DEFAULT_MODEL);
  const bare = await readSetup({ model, offline, encoderDir: encoderDir && pathOf(encoderDir) });
  const lexicons = await Promise.all([options.lexicon ?? []].flat().map(readLexicon));
  const setup = await withWeights(bare, { onProgress: (loaded, total) => onDownload?.({ loaded, total }) });
  const whole = { ...setup, lexicons, quiet: true };
  const pool = await openInBackground(whole, { backend, threads, onDemand: true });
  const live = new LivePool(whole, threads ?? availableParallelism(), () => {});
  return {
    capacity: pool.capacity,
    ask: (call, watch) =>
      jobOf(call).then(
        (job) => pool.ask(job, watch),
        (error: unknown) => failure(call.id, error),
      ),
    follow: (piece) => live.follow(piece),
    close: async () => void (await Promise.all([pool.close(), live.close()])),
  };
}
