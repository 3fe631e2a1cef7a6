import { readText } from "../io/files.ts";

/** A line of a Kaldi table or a LibriSpeech transcript: a key, white space, and the rest. */
export interface KeyedLine {
  key: string;
  value: string;
  line: number;
}

export async function readKeyedLines(path: string): Promise<KeyedLine[]> {
  const rows: KeyedLine[] = [];
  (await readText(path)).split("\n").forEach((raw, index) => {
    const text = raw.trim();
    const gap = text.search(/\s|$/);
    if (text) rows.push({ key: text.slice(0, gap), value: text.slice(gap).trimStart(), line: index + 1 });
  });
  return rows;
}
