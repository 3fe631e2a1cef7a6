import { WebgopError } from "../../errors.ts";
import { OfficePackage } from "./package.ts";

const CHARACTERS: Record<string, string> = { tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" };
/** Tracked deletions, earlier formatting, readings above characters, and a text box's second copy. */
const UNSEEN = ["del", "moveFrom", "rPrChange", "pPr", "rt", "Fallback"];

/** The body as it shows with its changes accepted, a paragraph a line. Headers, notes and comments are no part of it. */
export function readDocx(bytes: Uint8Array, name: string): string {
  const archive = new OfficePackage(bytes, name);
  const main = archive.related("officeDocument");
  if (!main?.startsWith("word/")) {
    throw new WebgopError(
      "unreadable-file",
      `${name} is an archive, but not a Word document. Save it as .docx or as plain text.`,
    );
  }
  let [text, hidden] = ["", false];
  archive.walk(main, {
    skip: UNSEEN,
    open(tag, attributes, parent) {
      if (tag === "r") hidden = false;
      else if (tag === "vanish") hidden = !/^(0|false|off)$/.test(attributes().val ?? "");
      // A text box starts in the middle of another paragraph.
      else if (tag === "txbxContent") text += "\n";
      else if (parent === "r" && !hidden && Object.hasOwn(CHARACTERS, tag)) text += CHARACTERS[tag];
    },
    text(piece, tag) {
      if (tag === "t" && !hidden) text += piece;
    },
    close(tag) {
      if (tag === "p") text += "\n";
    },
  });
  return text;
}
