import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { METHOD_NAMES } from "../packages/core/src/gop/methods.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const NOT_OURS = /^(\.|(node_modules|dist|build|stored)$)/;
const read = (path) => readFileSync(join(ROOT, path), "utf8");

function filesIn(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_OURS.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)]));
}

const FILES = ["README.md", ...["docs", "examples", "packages", "recipes", "samples", "test"].flatMap(filesIn)];
const PAGES = FILES.filter((path) => path.endsWith(".md"));
const SOURCES = FILES.filter((path) => /\.(tsx?|sh)$/.test(path) && !/(^|[\\/])test[\\/]/.test(path));

const proseOf = (page) => read(page).replace(/^```[\s\S]*?^```/gm, "");

/** As GitHub names them. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function linksOf(page) {
  const targets = [...proseOf(page).matchAll(/\]\((?![a-z]+:)([^)#]*)#?([^)]*)\)/g)];
  return targets.map(([, path, anchor]) => ({ page, path: path ? join(dirname(page), path) : page, anchor }));
}

const isBroken = ({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));

test("every relative link and anchor resolves", () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken)).toEqual([]);
});

test("every page of the manual can be reached from the README", () => {
  const reached = new Set(["README.md"]);
  for (const page of reached) {
    for (const { path } of linksOf(page)) if (PAGES.includes(path)) reached.add(path);
  }
  expect(PAGES.filter((page) => page.startsWith("docs") && !reached.has(page))).toEqual([]);
});

test("every page that the code names exists", () => {
  const named = [...SOURCES, "NOTICE"].flatMap((page) =>
    [...read(page).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, path, anchor]) => ({
      page,
      path,
      anchor,
    })),
  );
  expect(named).not.toEqual([]);
  expect(named.filter(isBroken)).toEqual([]);
});

test("the reference is what the code gives", () => {
  const args = ["--import", "tsx", "packages/cli/scripts/write-reference.ts", "--check"];
  expect(execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" })).toBe("");
});

test("every warning is in the reference", () => {
  const codes = SOURCES.flatMap((path) => read(path).match(/(?<=code: ")[a-z-]+(?=",\s+message)/g) ?? []);
  expect(codes).toContain("monotone");
  const missing = codes.filter((code) => !read("docs/reference.md").includes(`\`${code}\``));
  expect(missing, 'Add these to WarningCode in errors.ts, and run "npm run docs"').toEqual([]);
});

test("every GOP method is defined in the manual", () => {
  const page = read("docs/research/methods.md");
  expect(METHOD_NAMES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
