import type { KaldiReader } from "./reader.ts";

/** A key is a place in the window of phones, or `PDF_CLASS`. Phone 0 stands beyond the utterance's ends. */
export type TreeNode =
  | null
  | { kind: "leaf"; pdf: number }
  | { kind: "split"; key: number; values: Set<number>; yes: TreeNode; no: TreeNode }
  | { kind: "table"; key: number; children: TreeNode[] };

/** Kaldi's phonetic decision tree. */
export interface Tree {
  /** 1 for monophones, 3 for triphones. */
  width: number;
  centre: number;
  root: TreeNode;
}

export const PDF_CLASS = -1;

/** Trees are walked by recursion. Real ones are under a hundred deep. */
const MAX_DEPTH = 1000;

function readNode(reader: KaldiReader, width: number, depth: number): TreeNode {
  if (depth > MAX_DEPTH) reader.fail(`it is more than ${MAX_DEPTH} questions deep`);
  const type = reader.expect("CE", "SE", "TE", "NULL");
  if (type === "NULL") return null;
  if (type === "CE") return { kind: "leaf", pdf: reader.integer() };
  const key = reader.integer();
  if (key < PDF_CLASS || key >= width) reader.fail("it asks about a phone outside its context");
  const readChildren = (open: string, count: number, close: string): TreeNode[] => {
    reader.expect(open);
    const children: TreeNode[] = [];
    while (children.length < count) children.push(readNode(reader, width, depth + 1));
    reader.expect(close);
    return children;
  };
  if (type === "TE") return { kind: "table", key, children: readChildren("(", reader.count(), ")") };
  const values = new Set(reader.integers());
  const [yes, no] = readChildren("{", 2, "}");
  return { kind: "split", key, values, yes, no };
}

export function readTree(reader: KaldiReader): Tree {
  reader.expect("ContextDependency");
  const [width, centre] = [reader.integer(), reader.integer()];
  if (centre < 0 || centre >= width) reader.fail("its central phone is outside its context");
  reader.expect("ToPdf");
  const root = readNode(reader, width, 0);
  reader.expect("EndContextDependency");
  return { width, centre, root };
}
