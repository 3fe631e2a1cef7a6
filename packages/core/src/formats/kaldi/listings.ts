import { type ErrorCode, WebgopError } from "../../errors.ts";
import { quoted } from "../../text/spelling.ts";
import { MAX_PHONE_ID } from "./topology.ts";

/** Matches every line that is not blank, and gives the groups. `form` says what a line should be. */
function matchLines(text: string, name: string, code: ErrorCode, pattern: RegExp, form: string): string[][] {
  return text.split(/\r\n?|\n/).flatMap((raw, i) => {
    const line = raw.trim();
    if (line === "") return [];
    const match = pattern.exec(line);
    if (!match) throw new WebgopError(code, `${name}, line ${i + 1}: ${quoted(line)} should be ${form}.`);
    return [match.slice(1)];
  });
}

function uniqueMap<Key, Value>(pairs: [Key, Value][], name: string, code: ErrorCode): Map<Key, Value> {
  const map = new Map<Key, Value>();
  for (const [key, value] of pairs) {
    if (map.has(key)) throw new WebgopError(code, `${name} lists ${quoted(String(key))} twice. Remove one.`);
    map.set(key, value);
  }
  return map;
}

/** `phones.txt`: each symbol, by id. */
export function readSymbols(text: string, name: string): Map<number, string> {
  const lines = matchLines(text, name, "damaged-model", /^(\S+)\s+(\d+)$/, 'a symbol and its id, such as "AA_B 11"');
  return uniqueMap(
    lines.map(([symbol, id]) => [Number(id), symbol]),
    name,
    "damaged-model",
  );
}

/** The file of `--phone-map`: new phone ids, by old. */
export function readPhoneMap(text: string, name: string): Map<number, number> {
  const lines = matchLines(text, name, "bad-archive", /^(\d+)\s+(\d+)$/, 'an old and a new phone id, such as "11 3"');
  if (lines.some(([, id]) => Number(id) > MAX_PHONE_ID)) {
    throw new WebgopError("bad-archive", `${name} has a phone id above ${MAX_PHONE_ID}. Number the phones from 1.`);
  }
  return uniqueMap(
    lines.map(([old, id]) => [Number(old), Number(id)]),
    name,
    "bad-archive",
  );
}

/** An scp file: where each key's object is. */
export function readScript(text: string, name: string): Map<string, string> {
  const form = 'a key and a place, such as "utt1 probs.ark:5"';
  const lines = matchLines(text, name, "bad-archive", /^(\S+)\s+(\S.*)$/, form);
  return uniqueMap(
    lines.map(([key, place]) => [key, place]),
    name,
    "bad-archive",
  );
}
