import { WebgopError } from "@webgop/core/errors";
import { decodePassage } from "@webgop/core/formats/passage";

export interface Upload {
  file: File;
  transcript?: File;
}

/** A Word file may hold pictures. */
const MAX_MEBIBYTES = { text: 2, document: 64 };

const isTranscript = ({ name }: File): boolean => /\.(txt|lab|docx|rtf)$/i.test(name);
export const stemOf = (name: string): string => name.replace(/(?<=.)\.\w+$/, "");
const keyOf = ({ name }: File): string => stemOf(name).normalize().toLowerCase();

/**
 * Gives each recording the text file of its name. `spare` are the transcripts that found no recording. One
 * such by itself is the `passage` that the other recordings are readings of.
 */
export function pairUploads(files: File[]): { uploads: Upload[]; spare: File[]; passage?: File } {
  const transcripts = files.filter(isTranscript);
  const recordings = files.filter((file) => !isTranscript(file));
  if (recordings.length === 1 && transcripts.length === 1) {
    return { uploads: [{ file: recordings[0] }], spare: [], passage: transcripts[0] };
  }
  const byStem = new Map(transcripts.map((file) => [keyOf(file), file]));
  const uploads = recordings.map((file) => ({ file, transcript: byStem.get(keyOf(file)) }));
  const used = new Set(uploads.map(({ transcript }) => transcript));
  const spare = transcripts.filter((file) => !used.has(file));
  const wanted = uploads.length === 0 || uploads.some(({ transcript }) => !transcript);
  return spare.length === 1 && wanted ? { uploads, spare: [], passage: spare[0] } : { uploads, spare };
}

/** Enough of a file to tell it from another of its name and size. */
const FINGERPRINT_BYTES = 2 ** 18;

/** The same for a file that is chosen again. Plain HTTP has no `crypto.subtle`, so this is FNV-1a. */
export async function fingerprintOf(file: File): Promise<string> {
  const head = await file
    .slice(0, FINGERPRINT_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  let hash = 0x811c9dc5;
  for (const bytes of [new TextEncoder().encode(file.name.normalize()), new Uint8Array(head)]) {
    for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return `${file.size}-${(hash >>> 0).toString(16)}`;
}

export async function readTranscript(file: File): Promise<string> {
  const limit = MAX_MEBIBYTES[/\.(docx|rtf)$/i.test(file.name) ? "document" : "text"];
  if (file.size > limit * 2 ** 20) {
    throw new WebgopError(
      "file-too-large",
      `${file.name} is over ${limit} MB, too large for a transcript. Score it in parts.`,
    );
  }
  return decodePassage(new Uint8Array(await file.arrayBuffer()), file.name);
}
