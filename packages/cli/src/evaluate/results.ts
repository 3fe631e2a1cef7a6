import { createReadStream } from "node:fs";
import { WebgopError } from "@webgop/core/errors";
import { parseResultLine, type ResultLine } from "@webgop/core/evaluate/result-line";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { MAX_TEXT_BYTES, readError, STANDARD_INPUT } from "../io/files.ts";
import { counted, warn } from "../io/terminal.ts";

const NEWLINE = 0x0a;
const FAULTS_SHOWN = 3;
/** A file that starts with this many bad lines is some other file. */
const FAULTS_BEFORE_GIVING_UP = 50;
const CURE = "Give the JSON lines that `webgop batch --out FILE.jsonl` writes.";

/** Whole lines, some at a time. UTF-16, which PowerShell's `>` writes, cannot be cut at a byte and comes in one piece. */
async function* blocksOf(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let length = 0;
  let wide: boolean | undefined;
  for await (const chunk of chunks) {
    wide ??= chunk.subarray(0, 4).includes(0);
    const end = wide ? 0 : chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      [held, length] = [[], 0];
    }
    held.push(chunk.subarray(end));
    length += chunk.length - end;
    if (length > MAX_TEXT_BYTES) throw new WebgopError("file-too-large", `${name} has a line of over 500 MiB. ${CURE}`);
  }
  yield Buffer.concat(held);
}

/** Once a file has begun as text, stray bytes (as a crash leaves) spoil only their own line. */
function decodeOnward(block: Buffer, name: string): string {
  try {
    return decodeText(block, name);
  } catch {
    return block.toString();
  }
}

async function* linesOf(path: string, name: string): AsyncGenerator<string> {
  if (path === "-" && process.stdin.isTTY)
    throw new WebgopError("usage", `"-" reads ${name}, but nothing is piped into it.`);
  let begun = false;
  try {
    for await (const block of blocksOf(path === "-" ? process.stdin : createReadStream(path), name)) {
      const text = begun ? decodeOnward(block, name) : decodeText(block, name);
      begun = true;
      yield* (text.endsWith("\n") ? text.slice(0, -1) : text).split("\n");
    }
  } catch (error) {
    throw readError(name, error);
  }
}

export function nameOfResults(path: string): string {
  return path === "-" ? STANDARD_INPUT : path;
}

/** Streams a results file into `take`. A damaged line is passed over with a warning; gives how many were. */
export async function readResults(path: string, take: (line: ResultLine) => void): Promise<number> {
  const name = nameOfResults(path);
  const faults: string[] = [];
  let [number, taken, damaged] = [0, 0, 0];
  for await (const text of linesOf(path, name)) {
    number++;
    // `--format json` is the same lines, between brackets and with commas.
    const source = text.trim().replace(/^\[|[,\]]$/g, "");
    if (!source) continue;
    let line: ResultLine;
    try {
      line = parseResultLine(source, `${name} line ${number}`);
    } catch (error) {
      if (!(error instanceof WebgopError)) throw error;
      if (++damaged <= FAULTS_SHOWN) faults.push(error.message);
      if (taken === 0 && damaged >= FAULTS_BEFORE_GIVING_UP) break;
      continue;
    }
    take(line);
    taken++;
  }
  if (taken === 0) throw new WebgopError("bad-results", `${faults[0] ?? `${name} is empty.`} ${CURE}`);
  for (const fault of faults) warn(fault);
  if (damaged > 0)
    warn(
      `left out ${counted(damaged, "damaged line")} of ${name}. If its batch was interrupted, finish it with --resume.`,
    );
  return damaged;
}
