// No command replaces one of its inputs. Readers and writers each report here, and whichever comes second is refused.
import { statSync } from "node:fs";
import { WebgopError } from "@webgop/core/errors";

const inputs = new Set<string>();
/** The refusal for each existing file that will be replaced. */
const replaced = new Map<string, WebgopError>();

/** The same for every path to one file: through links, or in another case where the file system ignores case. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network drives number no file.
    return stats.ino === 0n ? path : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

function check(input: string): void {
  const refusal = replaced.size > 0 && replaced.get(identityOf(input) ?? "");
  if (refusal) throw refusal;
}

/** Notes a file that the command reads, now or later. "-" is whatever standard input was redirected from. */
export function noteInput(path: string | undefined): void {
  if (path === undefined) return;
  const file = path === "-" ? "/dev/stdin" : path;
  inputs.add(file);
  check(file);
}

/** Notes files that the option `flag` has the command write. */
export function noteOutputs(flag: string, paths: string[]): void {
  const before = replaced.size;
  for (const path of paths) {
    const identity = identityOf(path);
    if (identity === undefined) continue;
    const message = `${flag} would replace ${path}, which this command also uses. Name another place.`;
    replaced.set(identity, new WebgopError("usage", message));
  }
  if (replaced.size > before) for (const input of inputs) check(input);
}
