// Word's and Excel's files are zip archives of XML parts.
/// <reference path="./saxen.d.ts" />
import { Unzip, UnzipInflate } from "fflate";
import { Parser } from "saxen";
import { join } from "../../audio/bytes.ts";
import { messageOf, WebgopError } from "../../errors.ts";
import { decodeText } from "../text-encoding.ts";

export const MAX_UNPACKED_BYTES = 64 * 2 ** 20;
/** Deflate unpacks this to 16 MiB at most, so the limit is never passed by much. */
const SLICE_BYTES = 16_384;
const MAX_PARTS = 10_000;

/** Attributes by their names less any prefix, which writers choose freely. */
export type Attributes = () => Record<string, string | undefined>;

export interface XmlVisitor {
  open?(tag: string, attributes: Attributes, parent?: string): void;
  close?(tag: string): void;
  text?(text: string, tag?: string): void;
  /** Elements to pass over, with all that they hold. */
  skip?: string[];
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

export function tooLarge(name: string): WebgopError {
  const limit = `${MAX_UNPACKED_BYTES / 2 ** 20} MiB`;
  return new WebgopError(
    "file-too-large",
    `${name} unpacks to more than the limit of ${limit}. Split it, or save it as text.`,
  );
}

export class OfficePackage {
  private readonly parts = new Map<string, Uint8Array[]>();

  /** Counts what really comes out, since the sizes that an archive states may be false. Pictures stay packed. */
  constructor(
    bytes: Uint8Array,
    readonly name: string,
  ) {
    let [total, count] = [0, 0];
    const unzip = new Unzip((file) => {
      if (++count > MAX_PARTS) throw tooLarge(name);
      if (!/\.(xml|rels)$/i.test(file.name)) return;
      const chunks: Uint8Array[] = [];
      file.ondata = (error, chunk, final) => {
        if (error) throw error;
        total += chunk.length;
        if (total > MAX_UNPACKED_BYTES) throw tooLarge(name);
        chunks.push(chunk);
        if (final) this.parts.set(file.name.replaceAll("\\", "/").toLowerCase(), chunks);
      };
      file.start();
    });
    unzip.register(UnzipInflate);
    this.attempt(() => {
      for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
        unzip.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
      }
    });
  }

  /** What a part refers to, by id. With no part, what the package does. */
  relations(part = ""): Map<string, { kind: string; path: string }> {
    const folder = part.slice(0, part.lastIndexOf("/") + 1);
    const list = `${folder}_rels/${part.slice(folder.length)}.rels`;
    const found = new Map<string, { kind: string; path: string }>();
    if (!this.parts.has(list)) return found;
    this.walk(list, {
      open(_, attributes) {
        const { Id = "", Type = "", Target = "" } = attributes();
        const path = Target.startsWith("/") ? Target.slice(1) : folder + Target;
        found.set(Id, { kind: Type.slice(Type.lastIndexOf("/") + 1), path: path.toLowerCase() });
      },
    });
    return found;
  }

  related(kind: string, part?: string): string | undefined {
    return [...this.relations(part).values()].find((relation) => relation.kind === kind)?.path;
  }

  walk(part: string, visitor: XmlVisitor): void {
    const parser = new Parser();
    const path: string[] = [];
    let skipped = 0;
    parser.on("openTag", (name, raw, decode) => {
      const tag = local(name);
      const attributes: Attributes = () =>
        Object.fromEntries(Object.entries(raw()).map(([key, value]) => [local(key), decode(value)]));
      if (skipped > 0 || visitor.skip?.includes(tag)) skipped++;
      else visitor.open?.(tag, attributes, path.at(-1));
      path.push(tag);
    });
    parser.on("closeTag", (name) => {
      path.pop();
      if (skipped > 0) skipped--;
      else visitor.close?.(local(name));
    });
    parser.on("text", (text, decode) => skipped > 0 || visitor.text?.(decode(text), path.at(-1)));
    parser.on("cdata", (text) => skipped > 0 || visitor.text?.(text, path.at(-1)));
    this.attempt(() => {
      const chunks = this.parts.get(part);
      if (!chunks) throw new Error(`it lacks ${part}`);
      parser.parse(decodeText(join(chunks), this.name));
    });
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof WebgopError && error.code === "file-too-large") throw error;
      const cause = error instanceof WebgopError ? "a part is not XML" : messageOf(error).split("\n")[0].slice(0, 80);
      throw new WebgopError(
        "unreadable-file",
        `${this.name} is damaged or cut off (${cause}). Open it, and save it again.`,
      );
    }
  }
}
