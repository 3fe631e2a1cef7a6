import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { decodeAudio } from "@webgop/core/audio/decode";
import { resample } from "@webgop/core/audio/resample";
import type { Backend } from "@webgop/core/compute/backend";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { MelConfig } from "@webgop/core/features/config";
import type { Model } from "@webgop/core/model/model";
import type { AlignedUtterance } from "@webgop/core/train/alignments";
import { type Backgrounds, backgroundsOf } from "@webgop/core/train/backgrounds";
import { shortenPauses } from "@webgop/core/train/chunks";
import type { TrainingUtterance } from "@webgop/core/train/corpus";
import { labelByTeacher } from "@webgop/core/train/teacher";
import { signal } from "@webgop/kernels/signal/kernels";
import { Option } from "commander";
import { AUDIO_FILE } from "../corpus/folder.ts";
import { readInput } from "../io/files.ts";
import { startProgress } from "../io/progress.ts";
import { warn } from "../io/terminal.ts";
import { loadSpeech } from "./corpus.ts";

/** Recordings whose teacher's bands are held in memory at once. */
const TAUGHT_AT_ONCE = 64;

export function noiseOption(): Option {
  return new Option("--noise <folder>", "recordings with no speech, to mix in and to train silence on");
}

/** At any depth, always in the same order. */
async function audioFiles(folder: string, option: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new WebgopError("file-not-found", `${option} takes a folder, and ${folder} is none: ${messageOf(error)}`);
  });
  const files = names.filter((name) => AUDIO_FILE.test(name)).sort();
  if (files.length > 0) return files.map((name) => join(folder, name));
  throw new WebgopError("bad-manifest", `${folder} holds no recordings. Give ${option} a folder of audio files.`);
}

async function readEach<T>(paths: string[], read: (path: string) => Promise<T>): Promise<T[]> {
  const items: T[] = [];
  for (const path of paths) {
    try {
      items.push(await read(path));
    } catch (error) {
      warn(`${path} is left out. ${messageOf(error)}`);
    }
  }
  return items;
}

export async function loadBackgrounds(folder: string | undefined, mel: MelConfig): Promise<Backgrounds | undefined> {
  if (folder === undefined) return undefined;
  const noises = await readEach(await audioFiles(folder, "--noise"), async (path) => {
    const { samples, sampleRate } = await decodeAudio(await readInput(path), path);
    return resample(signal, samples, sampleRate, mel.sampleRate);
  });
  const backgrounds = backgroundsOf(signal, noises, mel);
  if (backgrounds) return backgrounds;
  throw new WebgopError("training-failed", `${folder} has no recording that holds a sound. See the warnings above.`);
}

/** A folder's speech, with the teacher's labels. Nothing says who speaks, so the folder counts as one speaker. */
export async function loadUntranscribed(
  backend: Backend,
  folder: string,
  teacher: Model,
  mel: MelConfig,
): Promise<AlignedUtterance[]> {
  const paths = await audioFiles(folder, "--untranscribed");
  const progress = startProgress("Listening with the teacher", paths.length);
  async function* parts(): AsyncGenerator<TrainingUtterance[]> {
    for (let first = 0; first < paths.length; first += TAUGHT_AT_ONCE) {
      const some = paths.slice(first, first + TAUGHT_AT_ONCE);
      yield readEach(some, async (path) => {
        const item = { id: path.slice(folder.length), text: "", source: { path } };
        const speech = await loadSpeech(item, { mel, encoderMel: teacher.features.mel });
        return { id: item.id, speaker: "untranscribed", words: [], ...speech };
      });
      progress.advance(some.length);
    }
  }
  const labelled = await labelByTeacher(backend, teacher, parts());
  progress.finish();
  return labelled.map(shortenPauses);
}
