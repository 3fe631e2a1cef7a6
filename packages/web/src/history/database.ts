import { type IDBPDatabase, openDB } from "idb";

/** Of every database here. A new version needs a step in `upgrade`. */
const VERSION = 1;

export interface Shelf {
  database: string;
  store: string;
  /** For messages, as in "your history". */
  noun: string;
}

/** Opens for each use, so that no idle tab holds up another's upgrade. Rejects with a message for the reader. */
export async function withShelf<T>(shelf: Shelf, work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  let database: IDBPDatabase | undefined;
  try {
    database = await openDB(shelf.database, VERSION, {
      upgrade(fresh, from) {
        if (from < 1) fresh.createObjectStore(shelf.store, { autoIncrement: true });
      },
    });
    return await work(database);
  } catch (error) {
    throw new Error(
      (error as Error).name === "VersionError"
        ? `A newer version of this page saved ${shelf.noun}, which is untouched. Reload to use it.`
        : `This browser is not letting the page keep ${shelf.noun}. Its storage may be full or switched off.`,
    );
  } finally {
    database?.close();
  }
}
