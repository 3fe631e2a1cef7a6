import { askToPersist } from "../offline/persist.ts";
import type { Attempt } from "./attempt.ts";
import type { DrillTry } from "./contrasts.ts";
import { type Shelf, withShelf } from "./database.ts";

const EXPORT_VERSION = 1;
const ATTEMPTS: Shelf = { database: "webgop", store: "attempts", noun: "your history" };
const DRILLS: Shelf = { database: "webgop-drills", store: "tries", noun: "your history" };
const CHANNEL = "webgop-history";

/** Each is oldest first. */
export interface History {
  attempts: Attempt[];
  drills: DrillTry[];
}

function announce(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

/** Tells of each change, in any tab. Returns the way to unsubscribe. */
export function watchHistory(listener: () => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = listener;
  return () => channel.close();
}

/** It takes the place of any earlier scoring of the same recording. */
export async function saveAttempt(attempt: Attempt): Promise<void> {
  await withShelf(ATTEMPTS, async (database) => {
    const { store, done } = database.transaction(ATTEMPTS.store, "readwrite");
    const replace = async (): Promise<void> => {
      const [keys, all] = await Promise.all([store.getAllKeys(), store.getAll() as Promise<Attempt[]>]);
      const earlier = keys.filter((_, i) => attempt.source !== undefined && all[i].source === attempt.source);
      await Promise.all([store.add(attempt), ...earlier.map((key) => store.delete(key))]);
    };
    await Promise.all([replace(), done]);
  });
  askToPersist();
  announce();
}

export async function saveDrillTry(drillTry: DrillTry): Promise<void> {
  await withShelf(DRILLS, (database) => database.add(DRILLS.store, drillTry));
  announce();
}

export async function loadHistory(): Promise<History> {
  const [attempts, drills] = await Promise.all(
    [ATTEMPTS, DRILLS].map((shelf) => withShelf(shelf, (database) => database.getAll(shelf.store))),
  );
  return { attempts, drills };
}

/** Deletes what `seen` holds, and nothing that another tab has added since. */
export async function clearHistory(seen: History): Promise<void> {
  const clear = (shelf: Shelf, items: { time: string }[]): Promise<void> =>
    withShelf(shelf, async (database) => {
      const times = new Set(items.map(({ time }) => time));
      const { store, done } = database.transaction(shelf.store, "readwrite");
      const [keys, all] = await Promise.all([store.getAllKeys(), store.getAll()]);
      await Promise.all([...keys.map((key, i) => times.has(all[i].time) && store.delete(key)), done]);
    });
  await Promise.all([clear(ATTEMPTS, seen.attempts), clear(DRILLS, seen.drills)]);
  announce();
}

export function exportHistory(history: History): string {
  return `${JSON.stringify({ format: "webgop-history", version: EXPORT_VERSION, ...history })}\n`;
}
