import { WebgopError } from "../errors.ts";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** UTF-32LE comes before UTF-16LE, whose mark is its first half. */
const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Bytes 0x80 to 0x9F. Node 20's TextDecoder reads them as Latin-1's control codes, which loses curly quotes. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** Western text never has four accented letters in a row. Quotes, dashes and one sign repeated do not count. */
const OTHER_CODE_PAGE = /(?!(.)\1\1)[\x80-\x84\x86-\x90\x98-\x9f\xa1-\xff]{4}/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells a binary file from text
const CONTROL_CODE = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;

/** Word's and Excel's files are zip archives. TextEdit saves RTF by default, at times under the name .txt. */
export function documentKind(bytes: Uint8Array): "zip" | "rtf" | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  return start.startsWith("PK\x03\x04") ? "zip" : /^(\xef\xbb\xbf)?\s*\{\\rtf/.test(start) ? "rtf" : undefined;
}

/**
 * A user's file as text, with "\n" for every line end. Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order
 * mark, and takes anything else for Windows-1252.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  if (documentKind(bytes) === "rtf") {
    throw new WebgopError("unreadable-file", `${name} is rich text (RTF). Save it as plain UTF-8 text.`);
  }
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const encoding = marked?.[0] ?? wideEncodingOf(bytes) ?? "utf-8";
  const body = bytes.subarray(marked?.[1].length ?? 0);
  let text = decodeStrictly(body, encoding) ?? (encoding === "utf-8" ? decodeLegacy(body, name) : undefined);
  // DOS tools end a file with Ctrl-Z.
  if (text?.endsWith("\x1a")) text = text.slice(0, -1);
  if (text === undefined || CONTROL_CODE.test(text)) {
    throw new WebgopError(
      "unreadable-file",
      `${name} ${diagnose(bytes, marked?.[0], text)}. Save it as plain UTF-8 text.`,
    );
  }
  // Files that were joined with `cat` keep their marks inside.
  return text.replace(/\r\r?\n|\r/g, "\n").replaceAll("\ufeff", "");
}

function diagnose(bytes: Uint8Array, declared: Encoding | undefined, text = ""): string {
  const at = text.search(CONTROL_CODE);
  if (at > 8 && !CONTROL_CODE.test(text.slice(at + 1))) return `has a control character on line ${lineAt(text, at)}`;
  if (declared) return `starts as ${declared.toUpperCase()} text, but is cut off or damaged`;
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (magic === "PK\x03\x04") return "is an office document or a zip archive, not text";
  if (magic === "\xd0\xcf\x11\xe0") return "is an office document of the old kind (.doc, .xls) or with a password";
  if (magic.startsWith("\x1f\x8b")) return "is compressed with gzip, not text";
  return "is a binary file, not text";
}

/** Spaces, digits and line ends have zero high bytes in every script, and where those fall gives the layout away. */
function wideEncodingOf(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0, 0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 4]++;
  const units = sample.length / 4;
  if (zeros[3] === units && zeros[2] > units / 2) return "utf-32le";
  if (zeros[0] === units && zeros[1] > units / 2) return "utf-32be";
  const [even, odd] = [zeros[0] + zeros[2], zeros[1] + zeros[3]];
  if (even + odd < sample.length / 40) return undefined;
  if (odd > 4 * even) return "utf-16le";
  return even > 4 * odd ? "utf-16be" : undefined;
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    if (encoding === "utf-32le" || encoding === "utf-32be") return decodeUtf32(bytes, encoding === "utf-32le");
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Throws a RangeError for a partial unit or one past Unicode. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

/** Windows-1252, unless the file is mostly UTF-8 with stray bytes: then only those bytes are. */
function decodeLegacy(bytes: Uint8Array, name: string): string {
  let raw = "";
  for (let at = 0; at < bytes.length; at += 8192) raw += String.fromCharCode(...bytes.subarray(at, at + 8192));
  if (CONTROL_CODE.test(raw.slice(0, -1))) return raw;
  let votesForUtf8 = 0;
  const mended = raw.replace(UTF8_SEQUENCE_OR_BYTE, (run) => {
    const utf8 = decodeStrictly(
      Uint8Array.from(run, (byte) => byte.charCodeAt(0)),
      "utf-8",
    );
    votesForUtf8 += utf8 === undefined ? -1 : 1;
    return utf8 ?? fromWindows1252(run);
  });
  if (votesForUtf8 >= 0) return mended;
  const foreign = raw.search(OTHER_CODE_PAGE);
  if (foreign < 0) return fromWindows1252(raw);
  throw new WebgopError(
    "unreadable-file",
    `${name}, line ${lineAt(raw, foreign)}, is in an old encoding of another script, such as GBK or Windows-1251. Save it as UTF-8.`,
  );
}

export function fromWindows1252(raw: string): string {
  return raw.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
}

function lineAt(text: string, at: number): number {
  return text.slice(0, at).split(/\r\n?|\n/).length;
}
