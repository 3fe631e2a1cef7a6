import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";

const PACKAGES = fileURLToPath(new URL("../packages", import.meta.url));
/** Static, dynamic and type-only imports, and re-exports. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*"(\.[^"]+)"/g;

function sourcesOf(name) {
  const root = join(PACKAGES, name, "src");
  const files = readdirSync(root, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(root, file), "utf8")]));
}

/** An import joins the two files or folders that stand side by side above its ends. Gives the imports of one cycle. */
function cycleIn(sources) {
  const edges = new Map();
  for (const [file, text] of Object.entries(sources)) {
    for (const [, specifier] of text.matchAll(RELATIVE_IMPORT)) {
      const target = join(dirname(file), specifier);
      const [a, b] = [file.split(sep), target.split(sep)];
      const depth = a.findIndex((part, i) => part !== b[i]) + 1;
      const [from, to] = [a, b].map((parts) => parts.slice(0, depth).join(sep));
      edges.set(from, (edges.get(from) ?? new Map()).set(to, `${file} imports ${target}`));
    }
  }
  const clear = new Set();
  const search = (node, path) => {
    const again = path.findIndex(({ from }) => from === node);
    if (again >= 0) return path.slice(again).map(({ why }) => why);
    if (clear.has(node)) return [];
    for (const [to, why] of edges.get(node) ?? []) {
      const cycle = search(to, [...path, { from: node, why }]);
      if (cycle.length > 0) return cycle;
    }
    clear.add(node);
    return [];
  };
  return [...edges.keys()].map((node) => search(node, [])).find((cycle) => cycle.length > 0) ?? [];
}

describe.each(readdirSync(PACKAGES))("the package %s", (name) => {
  const sources = sourcesOf(name);

  test("has no cycle of imports between files or folders, types included", () => {
    expect(cycleIn(sources)).toEqual([]);
  });

  test("has at most four loose files", () => {
    const loose = Object.keys(sources).filter((file) => !file.includes(sep));
    expect(loose.length, loose.join(", ")).toBeLessThanOrEqual(4);
  });
});

/** The imports that reach into a language's folder from outside it, as "file imports target". */
function intrusions(sources) {
  const folderOf = (path) => /(?:^|\/)text\/(\w+)\//.exec(path.replaceAll(sep, "/"))?.[1];
  return Object.entries(sources).flatMap(([file, text]) =>
    [...text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]+|@webgop\/[^"]+)"/g)]
      .map(([, specifier]) => (specifier[0] === "." ? join(dirname(file), specifier) : specifier))
      .filter((target) => folderOf(target) && folderOf(target) !== folderOf(file))
      .map((target) => `${file} imports ${target}`.replaceAll(sep, "/")),
  );
}

describe("a language", () => {
  const core = sourcesOf("core");
  const packs = Object.keys(core).flatMap((file) => /^text[\\/](\w+)[\\/]language\.ts$/.exec(file)?.[1] ?? []);

  test("is entered only through the table of languages", () => {
    const found = readdirSync(PACKAGES).flatMap((name) => intrusions(sourcesOf(name)));
    expect(found.sort()).toEqual(packs.map((id) => `text/languages.ts imports text/${id}/language.ts`).sort());
  });

  test.each(packs)("%s loads nothing until it is used, and no other file names it", (id) => {
    expect(core[join("text", id, "language.ts")]).not.toMatch(/^import (?!type )/m);
    const naming = new RegExp(`[lL]anguage\\w* *(?:[!=]==|:) *"${id}"`);
    for (const name of readdirSync(PACKAGES)) {
      const files = Object.entries(sourcesOf(name)).filter(([, text]) => naming.test(text));
      expect(files.map(([file]) => file)).toEqual([]);
    }
  });
});

test("a cycle is found between folders whose files have none", () => {
  const open = { "a/x.ts": 'import type { Y } from "../b/c/y.ts";', "b/c/y.ts": "", "a/w.ts": "" };
  expect(cycleIn(open)).toEqual([]);
  expect(cycleIn({ ...open, "b/z.ts": 'await import("../a/w.ts");' })).toHaveLength(2);
});
