import { models } from "generated:site";
import { BACKENDS, type BackendChoice } from "@webgop/core/api/scorer";
import { STRICTNESS, type Strictness } from "@webgop/core/pipeline/options";
import { ACCENTS } from "@webgop/core/text/accents";

export interface Settings {
  strictness: Strictness;
  model: string;
  accent: string;
  backend: BackendChoice;
}

const KEY = "webgop-settings-1";

function stored(): Record<string, unknown> {
  try {
    return { ...JSON.parse(localStorage.getItem(KEY) ?? "{}") };
  } catch {
    return {};
  }
}

/** The address, as in `?backend=wasm`, wins over what was saved. */
export function loadSettings(): Settings {
  const query = new URLSearchParams(location.search);
  const saved = stored();
  function choose<T extends string>(name: keyof Settings, choices: readonly T[], otherwise: T): T {
    return ([query.get(name), saved[name]].find((value) => choices.includes(value as T)) as T) ?? otherwise;
  }
  const names = models.map(({ name }) => name);
  return {
    strictness: choose("strictness", STRICTNESS, "normal"),
    model: choose("model", names, names[0]),
    accent: choose("accent", ACCENTS, ACCENTS[0]),
    backend: choose("backend", BACKENDS, "auto"),
  };
}

/** Only what the user changed is saved, so the rest follows the site's defaults. */
export function saveSettings(change: Partial<Settings>): void {
  const address = new URL(location.href);
  for (const name of Object.keys(change)) address.searchParams.delete(name);
  history.replaceState(null, "", address);
  try {
    localStorage.setItem(KEY, JSON.stringify({ ...stored(), ...change }));
  } catch {
    // With storage off, a choice lasts as long as the page.
  }
}
