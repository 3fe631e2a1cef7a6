// The text of an RTF file. Ours, because the readers on npm need Node's streams or a DOM, and are not kept up.
import { WebgopError } from "../../errors.ts";
import { fromWindows1252 } from "../text-encoding.ts";

/** A control word with its number, an escaped byte, a control symbol, a brace, or one byte of text. */
const TOKEN = /\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'(\p{AHex}{2})|\\(.)|([{}])|([^\r\n\0])/gsu;

/** Groups that hold no part of the body. So does any that starts with \*. */
const UNSEEN =
  /^(fonttbl|colortbl|stylesheet|info|pict|object|NeXTGraphic|(header|footer)[lrf]?|footnote|annotation|fldinst|listtext|pntext|xe|tc)$/;

// biome-ignore format: a table
const CHARACTERS = new Map(Object.entries({
  par: "\n", line: "\n", sect: "\n", page: "\n", row: "\n", cell: "\n", nestcell: "\n", "\n": "\n", "\r": "\n", tab: "\t",
  emdash: "—", endash: "–", bullet: "•", lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”",
  emspace: " ", enspace: " ", qmspace: " ", "~": " ", _: "-", "-": "", "\\": "\\", "{": "{", "}": "}",
}));

/** The code page of each character set that a font can state. */
// biome-ignore format: a table
const CHARSETS: Record<number, number> = {
  0: 1252, 77: 10_000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258, 177: 1255, 178: 1256,
  186: 1257, 204: 1251, 222: 874, 238: 1250,
};
// biome-ignore format: a table
const LABELS: Record<number, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 10000: "macintosh", 65001: "utf-8" };

const MAX_BYTES = 64 * 2 ** 20;
const MAX_DEPTH = 1000;

interface Group {
  unseen?: boolean;
  hidden?: boolean;
  deleted?: boolean;
  font?: number;
  /** How many characters follow a \u for readers that do not know Unicode. */
  substitutes: number;
}

function latin1(bytes: ArrayLike<number> & { slice(from: number, to: number): Iterable<number> }): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.slice(at, at + 8192));
  return text;
}

export function readRtf(file: Uint8Array, name: string): string {
  const fault = (cause: string): WebgopError =>
    new WebgopError("unreadable-file", `${name} ${cause}. Save it as plain UTF-8 text.`);
  if (file.length > MAX_BYTES) throw fault(`is an RTF file of more than ${MAX_BYTES / 2 ** 20} MiB`);
  const source = latin1(file.subarray(file.indexOf(0x7b)));
  const pages = new Map<number | undefined, number>();
  const outer: Group[] = [];
  let group: Group = { substitutes: 1 };
  let [text, page, skip] = ["", 1252, 0];
  // Bytes wait until their run ends, since a character may take two.
  let bytes: number[] = [];

  function flush(): void {
    if (bytes.length === 0) return;
    const used = pages.get(group.font) ?? page;
    try {
      text +=
        used === 1252
          ? fromWindows1252(latin1(bytes))
          : new TextDecoder(LABELS[used] ?? `windows-${used}`).decode(Uint8Array.from(bytes));
    } catch {
      throw fault(`is in code page ${used}, which is not supported`);
    }
    bytes = [];
  }

  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const [, word, digits, hex, symbol, brace, byte] = match;
    const number = Number(digits ?? 1);
    const seen = !group.unseen && !group.hidden && !group.deleted;
    if (skip > 0 && !brace) skip--;
    else if (hex ?? byte) {
      if (seen) bytes.push(hex ? Number.parseInt(hex, 16) : byte.charCodeAt(0));
    } else {
      flush();
      skip = 0;
      if (brace === "{" && outer.push({ ...group }) > MAX_DEPTH) break;
      if (brace === "}") group = outer.pop() ?? group;
      if (brace === "}" && outer.length === 0) return text.replace(/[\u2028\u2029]/g, "\n");
      if (symbol === "*" || UNSEEN.test(word ?? "")) group.unseen = true;
      else if (word === "bin") tokens.lastIndex += Math.max(0, number);
      else if (word === "ansicpg") page = number || page;
      else if (word === "mac") page = CHARSETS[77];
      else if (word === "f" || word === "deff") group.font = number;
      else if (word === "fcharset" && number in CHARSETS) pages.set(group.font, CHARSETS[number]);
      else if (word === "uc") group.substitutes = number;
      else if (word === "v") group.hidden = number !== 0;
      else if (word === "deleted") group.deleted = number !== 0;
      else if (word === "plain") group.hidden = group.deleted = false;
      else if (word === "u") skip = group.substitutes;
      if (seen) text += word === "u" ? String.fromCharCode(number) : (CHARACTERS.get(word ?? symbol) ?? "");
    }
  }
  throw fault("is an RTF file that is damaged or cut off");
}
