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

/** Safari's private windows store no File, but do store its bytes. */
type StoredRow = Omit<ClassRow, "file"> & { file: File | { name: string; type: string; bytes: ArrayBuffer } };

function restored({ file, ...row }: StoredRow): ClassRow {
  return { ...row, file: file instanceof File ? file : new File([file.bytes], file.name, { type: file.type }) };
}

export async function loadRows(): Promise<ClassRow[]> {
  const rows: StoredRow[] = await withShelf(CLASS, (database) => database.getAll(CLASS.store));
  return rows.map(restored).sort((a, b) => a.added - b.added);
}

/** One change at a time, so that a second try never lands on a later change. */
let changes: Promise<unknown> = Promise.resolve();

function inTurn(change: () => Promise<unknown>): Promise<unknown> {
  changes = changes.then(change, change);
  return changes;
}

export async function saveRow(row: ClassRow): Promise<void> {
  const put = (stored: StoredRow): Promise<unknown> =>
    withShelf(CLASS, (database) => database.put(CLASS.store, stored, row.key));
  const { name, type } = row.file;
  await inTurn(() =>
    put(row).catch(async () => put({ ...row, file: { name, type, bytes: await row.file.arrayBuffer() } })),
  );
  askToPersist();
}

export async function deleteRows(rows: ClassRow[]): Promise<void> {
  await inTurn(() =>
    withShelf(CLASS, (database) => Promise.all(rows.map(({ key }) => database.delete(CLASS.store, key)))),
  );
}
