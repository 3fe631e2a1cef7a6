import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Packages whose content reaches the bundle through generated modules, where esbuild cannot see it. */
const GENERATED_FROM = ["core/node_modules/cmu-pronouncing-dictionary", "kernels/node_modules/assemblyscript"];

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

function licenceOf(folder: string): string {
  const { name, version, license, author }: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name))
    .map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`);
  const by = author ? `, by ${typeof author === "string" ? author : author.name}` : "";
  const body = texts.join("\n\n") || `Licensed as ${license}${by}. The package holds no licence text.`;
  return `${name} ${version}${license ? ` (${license})` : ""}\n\n${body}\n`;
}

/** The licence of every package that one of the bundle's input files belongs to. */
export function licences(cli: string, inputs: string[]): string {
  const folders = new Set(GENERATED_FROM.map((path) => join(cli, "..", path)));
  for (const input of inputs) {
    const folder = PACKAGE_FOLDER.exec(input)?.[0];
    if (folder) folders.add(folder);
  }
  const heading = "The bundle in this folder holds code or data from these packages.\n";
  return [heading, ...[...folders].map(licenceOf).sort()].join(`\n${"=".repeat(80)}\n`);
}
