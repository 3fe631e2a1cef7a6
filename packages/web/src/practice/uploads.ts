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

/** Gives each recording the text file of its name. `spare` are the transcripts that found no recording. */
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
  const limit = MAX_MEBIBYTES[/\.(docx|rtf)$/i.test(file.name) ? "document" : "text"];
  if (file.size > limit * 2 ** 20) {
    throw new WebgopError(
      "file-too-large",
      `${file.name} is over ${limit} MB, too large for a transcript. Score it in parts.`,
    );
  }
  return decodePassage(new Uint8Array(await file.arrayBuffer()), file.name);
}
