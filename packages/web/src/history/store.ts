import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { askToPersist } from "../offline/persist.ts";
import type { Attempt } from "./attempt.ts";

/** Of the database and of its export. A new version needs a step in `upgrade`. */
const VERSION = 1;

interface Schema extends DBSchema {
  attempts: { key: number; value: Attempt };
}

/** Opens for each use, so that no idle tab holds up another's upgrade. */
async function withStore<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  let database: IDBPDatabase<Schema> | undefined;
  try {
    database = await openDB<Schema>("webgop", VERSION, {
      upgrade(fresh, from) {
        if (from < 1) fresh.createObjectStore("attempts", { autoIncrement: true });
      },
    });
    return await work(database);
  } catch (error) {
    throw new Error(
      (error as Error).name === "VersionError"
        ? "Your history was saved by a newer version of this page, and is untouched. Reload to use it."
        : "This browser is not letting the page keep a history. Its storage may be full or switched off.",
    );
  } finally {
    database?.close();
  }
}

export async function saveAttempt(attempt: Attempt): Promise<void> {
  await withStore((database) => database.add("attempts", attempt));
  askToPersist();
}

/** Oldest first. */
export function loadAttempts(): Promise<Attempt[]> {
  return withStore((database) => database.getAll("attempts"));
}

export function clearAttempts(): Promise<void> {
  return withStore((database) => database.clear("attempts"));
}

export function exportAttempts(attempts: Attempt[]): string {
  return `${JSON.stringify({ format: "webgop-history", version: VERSION, attempts })}\n`;
}
