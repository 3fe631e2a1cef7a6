// Whole files joined end to end, as `cat` and some browser recorders give.
import { WebgopError } from "../errors.ts";
import { boxes } from "./containers/mp4-boxes.ts";
import { oggLinks } from "./containers/ogg.ts";
import { checkDuration, undecodable } from "./limits.ts";
import { type Container, laterOpenings } from "./openings.ts";
import { Output } from "./output.ts";
import type { Recording } from "./recording.ts";
import { damaged } from "./warnings.ts";

/** Each compressed part starts a decoder, which takes milliseconds. WAV's limit is 30 minutes in tenths of a second. */
const MAX_PARTS = { wav: 18_000, other: 2000 };

function* laterStarts(bytes: Uint8Array, container: Container): Iterable<number> {
  if (container === "ogg") yield* oggLinks(bytes);
  if (container === "mp4") {
    for (const { type, body } of boxes(bytes)) {
      const at = body.byteOffset - bytes.byteOffset - 8;
      if (type === "ftyp" && at > 0) yield at;
    }
  }
  yield* laterOpenings(bytes, container);
}

export function splitJoined(bytes: Uint8Array, container: Container, name: string): Uint8Array[] {
  const most = container === "wav" ? MAX_PARTS.wav : MAX_PARTS.other;
  const starts = [0];
  for (const at of laterStarts(bytes, container)) {
    if (starts.push(at) > most) throw undecodable(name, `is more than ${most} files joined end to end`);
  }
  return starts.map((at, i) => bytes.subarray(at, starts[i + 1]));
}

/** A part that cannot be decoded is left out, with a warning. */
export async function decodeJoined(
  parts: Uint8Array[],
  decode: (part: Uint8Array) => Promise<Recording>,
  name: string,
  maxSeconds: number,
): Promise<Recording> {
  if (parts.length === 1) {
    const recording = await decode(parts[0]);
    checkDuration(recording.samples.length / recording.sampleRate, name, maxSeconds);
    return recording;
  }
  const output = new Output(name, maxSeconds);
  const faults: WebgopError[] = [];
  let flawed = false;
  for (const part of parts) {
    const recording = await decode(part).catch((error: unknown) => {
      if (!(error instanceof WebgopError && error.code === "undecodable-audio")) throw error;
      if (faults.push(error) === parts.length) throw faults[0];
    });
    if (recording) output.add([recording.samples], recording.sampleRate);
    flawed ||= !recording || recording.warnings.length > 0;
  }
  return { ...output.finish({ cutOff: false, damaged: false }), warnings: flawed ? [damaged()] : [] };
}
