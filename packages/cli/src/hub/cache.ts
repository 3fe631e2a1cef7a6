// Where encoders lie on this machine. Ours go inside the Hub cache's folder for their repository, under webgop/:
// Hugging Face's tools warn of a strange folder at the top of their cache, and pass over one there.
import { existsSync, readdirSync, statSync } from "node:fs";
import { mkdir, rmdir } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { depthOf, ENCODER_FILE } from "@webgop/core/acoustic/whisper/encoder";
import type { WantedEncoder } from "@webgop/core/hub/payload";

export const FOLDER_VARIABLE = "WEBGOP_ENCODER_DIR";
const OURS = "webgop";
/** Hugging Face's tools call a repository's folder corrupt if it lacks these. */
const THEIRS = ["blobs", "refs", "snapshots"];

/** How an encoder may be got: --offline and --encoder-dir. The environment fills in what is unset. */
export interface EncoderAccess {
  offline?: boolean;
  encoderDir?: string;
}

export function isOffline({ offline }: EncoderAccess): boolean {
  return offline ?? /^(1|on|yes|true)$/i.test(process.env.HF_HUB_OFFLINE ?? "");
}

/** The file that the user named, by itself or by its folder. */
export function namedFile({ encoderDir = process.env[FOLDER_VARIABLE] }: EncoderAccess): string | undefined {
  if (!encoderDir) return undefined;
  return existsSync(encoderDir) && statSync(encoderDir).isFile() ? encoderDir : join(encoderDir, ENCODER_FILE);
}

export function hubCache({ HF_HUB_CACHE, HUGGINGFACE_HUB_CACHE, HF_HOME, XDG_CACHE_HOME } = process.env): string {
  const home = HF_HOME || join(XDG_CACHE_HOME || "~/.cache", "huggingface");
  return resolve((HF_HUB_CACHE || HUGGINGFACE_HUB_CACHE || join(home, "hub")).replace(/^~(?=$|[/\\])/, homedir));
}

function repositoryFolder({ repository }: WantedEncoder): string {
  return join(hubCache(), `models--${repository.replace("/", "--")}`);
}

export function cachedFile(spec: WantedEncoder): string {
  return join(repositoryFolder(spec), OURS, `${spec.revision}-${depthOf(spec)}`, ENCODER_FILE);
}

export async function prepareCache(spec: WantedEncoder): Promise<void> {
  for (const name of THEIRS) await mkdir(join(repositoryFolder(spec), name), { recursive: true });
  await mkdir(dirname(cachedFile(spec)), { recursive: true });
}

/** Removes the folders around a deleted file of ours, as far as they are empty. */
export async function tidyCache(path: string): Promise<void> {
  const ours = dirname(dirname(path));
  const repository = dirname(ours);
  const drop = (folder: string): Promise<void> => rmdir(folder).catch(() => {});
  for (const folder of [dirname(path), ours]) await drop(folder);
  const isEmpty = (name: string): boolean => THEIRS.includes(name) && namesIn(join(repository, name)).length === 0;
  if (!namesIn(repository).every(isEmpty)) return;
  for (const folder of [...THEIRS.map((name) => join(repository, name)), repository]) await drop(folder);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Other files that may hold these tensors: Hugging Face's whole ones, and ours of more layers. We never change them. */
export function borrowedFiles(spec: WantedEncoder): string[] {
  const [snapshots, ours] = ["snapshots", OURS].map((name) => join(repositoryFolder(spec), name));
  // Most commits leave the weights alone, and a checksum tells whether one did.
  const revisions = new Set([spec.revision, ...(spec.sha256 ? namesIn(snapshots) : [])]);
  const isDeeper = (name: string): boolean =>
    name.startsWith(`${spec.revision}-`) && Number(name.slice(spec.revision.length + 1)) > depthOf(spec);
  return [
    ...[...revisions].map((revision) => join(snapshots, revision, ENCODER_FILE)),
    // A file's own checksum covers all its layers, so only the model's can vouch for some of them.
    ...(spec.sha256 ? namesIn(ours).filter(isDeeper) : []).map((name) => join(ours, name, ENCODER_FILE)),
  ].filter((path) => existsSync(path));
}

/** Whatever WebGOP has put in the cache, for any model. */
export function cachedFolders(): { repository: string; folder: string }[] {
  return namesIn(hubCache())
    .filter((name) => name.startsWith("models--"))
    .flatMap((name) => {
      const ours = join(hubCache(), name, OURS);
      const repository = name.slice("models--".length).replace("--", "/");
      return namesIn(ours).map((entry) => ({ repository, folder: join(ours, entry) }));
    });
}
