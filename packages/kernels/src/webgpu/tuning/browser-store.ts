/** The autotune's choices in IndexedDB, which a worker can reach. */
import { type IDBPDatabase, openDB } from "idb";
import type { ChoiceStore } from "../device/adapter.ts";

const TABLE = "choices";

async function withDatabase<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  const database = await openDB("webgop-autotune", 1, { upgrade: (fresh) => fresh.createObjectStore(TABLE) });
  return work(database).finally(() => database.close());
}

/** A browser hides the driver's version and brings a shader compiler of its own, so each release measures anew. */
function forThisBrowser(key: string): string[] {
  return [key, navigator.userAgent];
}

export const store: ChoiceStore = {
  get: (key) => withDatabase((database) => database.get(TABLE, forThisBrowser(key))),
  set: (key, value) => withDatabase((database) => database.put(TABLE, value, forThisBrowser(key))),
};
