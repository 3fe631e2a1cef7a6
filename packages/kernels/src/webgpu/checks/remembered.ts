import type { ChoiceStore } from "../device/adapter.ts";

const VERSION = 1;

/** One value in a store. A store that is damaged, or cannot be written, only forgets it. */
export interface Remembered<T> {
  recall(): Promise<T | undefined>;
  keep(value: T): Promise<void>;
}

export function remembered<T>(
  store: ChoiceStore | undefined,
  key: string,
  isSound: (value: Partial<T>) => boolean,
): Remembered<T> {
  return {
    async recall() {
      const record = Object(await store?.get(key).catch(() => undefined));
      return record.version === VERSION && record.key === key && isSound(Object(record.value))
        ? record.value
        : undefined;
    },
    async keep(value) {
      await store?.set(key, { version: VERSION, key, value }).catch(() => undefined);
    },
  };
}
