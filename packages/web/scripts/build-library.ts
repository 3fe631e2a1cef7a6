import { builtInModels, bundle, exportsOf, type Files, generated } from "./bundling.ts";

/**
 * esbuild follows neither `new URL(…, import.meta.url)` nor `new Worker(…)`, so the worker's chunks and the models
 * become strings, each in a module of its own that is imported when it is needed.
 */
export async function buildLibrary(): Promise<Files> {
  const worker = await bundle("src/library/worker.ts");
  const modules: Record<string, string> = {};
  function embed(name: string, text: string): string {
    modules[name] = `export default ${JSON.stringify(text)};`;
    return `() => import("generated:${name}")`;
  }

  const chunks = [...worker.files].map(([name, data]) => {
    const { imports } = worker.outputs[name];
    let source = data.toString();
    for (const { path, kind } of imports) {
      if (kind === "dynamic-import") source = source.replaceAll(`import("./${path}")`, `importChunk("${path}")`);
    }
    const needed = imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path);
    return `"${name}": { imports: ${JSON.stringify(needed)}, source: ${embed(name, source)} }`;
  });
  const models = builtInModels().map(
    ({ name, data }) => `"${name}": ${embed(`model-${name}`, data.toString("base64"))}`,
  );
  modules.embedded = `${exportsOf({ entry: worker.entry })}
    export const chunks = { ${chunks.join(", ")} };
    export const models = { ${models.join(", ")} };`;
  return (await bundle("src/library/library.ts", { entryNames: "[name]", plugins: [generated(modules)] })).files;
}
