import { WebgopError } from "../errors.ts";
import { decodeText, documentKind } from "./text-encoding.ts";

/** Text whose markup would be scored as words. */
const MARKUP = /^\s*(<!doctype\s|<html[\s>]|<\?xml\s|%PDF-|WEBVTT\b|\d+\n\d\d:\d\d:\d\d,\d+ -->)/i;

/** The text to be read, from a Word, RTF or plain text file, told by its content. The readers load only when needed. */
export async function decodePassage(bytes: Uint8Array, name: string): Promise<string> {
  const kind = documentKind(bytes);
  if (kind === "zip") return (await import("./office/docx.ts")).readDocx(bytes, name).trim();
  if (kind === "rtf") return (await import("./office/rtf.ts")).readRtf(bytes, name).trim();
  const text = decodeText(bytes, name).trim();
  if (!MARKUP.test(text)) return text;
  const cause = "is a web page, XML, a PDF or subtitles, not plain text";
  throw new WebgopError("unreadable-file", `${name} ${cause}. Save its words as .txt or .docx.`);
}
