import { WebgopError } from "@webgop/core/errors";
import { decodeText } from "@webgop/core/formats/text-encoding";

export interface Upload {
  file: File;
  transcript?: File;
}

const MAX_TRANSCRIPT_BYTES = 2 ** 21;

const isTranscript = ({ name }: File): boolean => /\.(txt|lab)$/i.test(name);
export const stemOf = (name: string): string => name.replace(/(?<=.)\.\w+$/, "");
const keyOf = ({ name }: File): string => stemOf(name).normalize().toLowerCase();

/** Gives each recording the .txt or .lab file of its name. `spare` are the transcripts that found no recording. */
export function pairUploads(files: File[]): { uploads: Upload[]; spare: File[] } {
  const transcripts = files.filter(isTranscript);
  const recordings = files.filter((file) => !isTranscript(file));
  if (recordings.length === 1 && transcripts.length === 1) {
    return { uploads: [{ file: recordings[0], transcript: transcripts[0] }], spare: [] };
  }
  const byStem = new Map(transcripts.map((file) => [keyOf(file), file]));
  const uploads = recordings.map((file) => ({ file, transcript: byStem.get(keyOf(file)) }));
  const used = new Set(uploads.map(({ transcript }) => transcript));
  return { uploads, spare: transcripts.filter((file) => !used.has(file)) };
}

export async function readTranscript(file: File): Promise<string> {
  if (file.size > MAX_TRANSCRIPT_BYTES) {
    throw new WebgopError(
      "file-too-large",
      `${file.name} is over 2 MB, too large for a transcript. Score it in parts.`,
    );
  }
  return decodeText(new Uint8Array(await file.arrayBuffer()), file.name).trim();
}
