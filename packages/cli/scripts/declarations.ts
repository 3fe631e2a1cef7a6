import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";

const SPECIFIER = /(from |import\()"([^"]+)"/g;

/** The .d.ts files that `entry` reaches, by their path from packages/, with every import made relative. */
export function declarations(cli: string, entry: string): Map<string, string> {
  mkdirSync(join(cli, "node_modules", ".cache"), { recursive: true });
  const scratch = mkdtempSync(join(cli, "node_modules", ".cache", "types-"));
  try {
    const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
    // tsc emits nothing for a file that it finds through node_modules.
    const paths = { "@webgop/core/*": [join(cli, "..", "core", "src", "*.ts")] };
    const config = {
      extends: join(cli, "tsconfig.json"),
      compilerOptions: { ...emit, paths, rootDir: join(cli, ".."), outDir: scratch },
      files: [join(cli, entry)],
      include: [],
    };
    writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify(config));
    const tsc = join(cli, "..", "..", "node_modules", "typescript", "bin", "tsc");
    execFileSync(process.execPath, [tsc, "-p", scratch], { stdio: "inherit" });

    const files = new Map<string, string>();
    const wanted = new Set([`cli/${entry.replace(/\.ts$/, "")}`]);
    for (const name of wanted) {
      const folder = posix.dirname(name);
      const text = readFileSync(join(scratch, `${name}.d.ts`), "utf8");
      const relink = (_: string, keyword: string, specifier: string): string => {
        if (!/^(\.|@webgop\/)/.test(specifier)) throw new Error(`The public types in ${name} need ${specifier}.`);
        const target = specifier.startsWith(".")
          ? posix.join(folder, specifier.replace(/\.ts$/, ""))
          : specifier.replace(/^@webgop\/(\w+)/, "$1/src");
        wanted.add(target);
        return `${keyword}"./${posix.relative(folder, target)}.js"`;
      };
      files.set(`${name}.d.ts`, text.replace(SPECIFIER, relink));
    }
    return files;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
