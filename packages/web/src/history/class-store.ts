import type { Strictness } from "@webgop/core/pipeline/options";
import type { Outcome } from "@webgop/core/result/result";
import { askToPersist } from "../offline/persist.ts";
import type { Scored } from "../scoring/worker.ts";
import { type Shelf, withShelf } from "./database.ts";

const CLASS: Shelf = { database: "webgop-class", store: "rows", noun: "the class's list" };

/** One recording of a class, kept with its audio so that it can be heard and marked again. */
export interface ClassRow {
  /** The file's fingerprint. */
  key: string;
  /** Rises in the order that files were added. */
  added: number;
  file: File;
  text: string;
  /** Absent until it has been scored. */
  outcome?: Outcome;
  /** How a result was made. */
  run?: Omit<Scored, "result"> & { strictness: Strictness };
}

export async function loadRows(): Promise<ClassRow[]> {
  const rows: ClassRow[] = await withShelf(CLASS, (database) => database.getAll(CLASS.store));
  return rows.sort((a, b) => a.added - b.added);
}

export async function saveRow(row: ClassRow): Promise<void> {
  await withShelf(CLASS, (database) => database.put(CLASS.store, row, row.key));
  askToPersist();
}

export async function deleteRows(rows: ClassRow[]): Promise<void> {
  await withShelf(CLASS, (database) => Promise.all(rows.map(({ key }) => database.delete(CLASS.store, key))));
}
