import type { Labels } from "@webgop/core/evaluate/labels";
import { parseLabelsJson } from "@webgop/core/evaluate/labels-json";
import { readText } from "./files.ts";

export async function readLabels(path: string): Promise<Labels> {
  return parseLabelsJson(await readText(path), path);
}
