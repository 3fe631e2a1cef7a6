import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { KaldiFile } from "@webgop/core/formats/kaldi/reader";
import { zipEntries } from "@webgop/core/formats/zip";
import { readInput } from "../io/files.ts";

/** For the zip, and for each file that is taken from it. MFA's largest models are about a fifth of this. */
const MAX_BYTES = 2 ** 29;

type Find = (name: string) => KaldiFile | undefined;

function checkSize(name: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new WebgopError("file-too-large", `${name} is over the limit of 512 MB. Check that it is an acoustic model's.`);
}

function openFolder(dir: string): Find {
  return (member) => {
    const name = join(dir, member);
    if (!existsSync(name) || !statSync(name).isFile()) return undefined;
    checkSize(name, statSync(name).size);
    return { name, bytes: readFileSync(name) };
  };
}

async function openZip(path: string): Promise<Find> {
  const bytes = await readInput(path, MAX_BYTES);
  function unzip<T>(name: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      const cause = messageOf(error);
      throw new WebgopError("damaged-model", `Cannot unzip ${name}: ${cause}. Download the model's zip again.`);
    }
  }
  const entries = unzip(path, () => zipEntries(bytes));
  return (member) => {
    const [entry, other] = entries.filter(({ name }) => name.split(/[/\\]/).at(-1) === member);
    if (!entry) return undefined;
    if (other) throw new WebgopError("damaged-model", `${path} holds ${member} twice. Zip one model's folder alone.`);
    const name = `${path}:${member}`;
    checkSize(name, entry.size);
    return { name, bytes: unzip(name, entry.read) };
  };
}

/** The files of a zip, or of the folder that it was unpacked into, by name. They are read into memory, never written. */
export async function openMfaArchive(path: string): Promise<Find> {
  return existsSync(path) && statSync(path).isDirectory() ? openFolder(path) : openZip(path);
}
