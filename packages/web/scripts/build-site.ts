import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { decodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import { DEFAULT_LANGUAGE } from "@webgop/core/text/languages";
import { licences } from "../../cli/scripts/licences.ts";
import { type Bundle, builtInModels, bundle, exportsOf, type Files, generated, hashOf, ROOT, WEB } from "./bundling.ts";

/** What the page loads only for a Word or RTF file, for a model with an encoder, or for another language or accent. */
const ON_DEMAND = new RegExp(`formats/office/|encoder-panel|core/src/text/(?!${DEFAULT_LANGUAGE}/[^/]+$)\\w+/`);

/** The chunks that a bundle can reach without any of that. */
function essential({ entry, outputs }: Bundle): string[] {
  const reached = new Set([entry]);
  for (const name of reached) {
    for (const { path } of outputs[name].imports) {
      if (outputs[path] && !ON_DEMAND.test(outputs[path].entryPoint ?? "")) reached.add(path);
    }
  }
  return [...reached];
}

function factsOf(model: Buffer, name: string): object {
  const { language, encoder: spec } = decodeModel(model, name);
  return { language, encoder: spec && { spec, bytes: encoderBytes(spec) } };
}

const ICON_SIZES = [192, 512];

/** It lies in assets/, and its addresses start from there. */
function manifestOf(icons: { size: number; url: string }[]): Buffer {
  const manifest = {
    name: "WebGOP",
    description: "Read a sentence aloud and see how each sound came out.",
    start_url: "../",
    scope: "../",
    display: "standalone",
    background_color: "#f7f6f2",
    theme_color: "#f7f6f2",
    icons: icons.map(({ size, url }) => ({
      src: `../${url}`,
      sizes: `${size}x${size}`,
      type: "image/png",
      purpose: "any maskable",
    })),
  };
  return Buffer.from(JSON.stringify(manifest));
}

export async function buildSite(): Promise<Files> {
  const files: Files = new Map();
  const asset = (name: string): string => `assets/${name}`;
  function addBundle(built: Bundle): Bundle {
    for (const [name, data] of built.files) files.set(asset(name), data);
    return built;
  }
  function addAsset(source: string | Buffer, name: string): string {
    const data = typeof source === "string" ? readFileSync(source) : source;
    const url = asset(name.replace(".", `-${hashOf(data)}.`));
    files.set(url, data);
    return url;
  }

  const worker = addBundle(await bundle("src/scoring/worker.ts"));
  const worklet = addBundle(await bundle("src/audio/capture-worklet.ts"));
  // With every decoder, so that "works offline" holds for any recording.
  const engine = essential(worker).map(asset);
  const sample = {
    url: addAsset(join(ROOT, "samples/mistakes.wav"), "sample.wav"),
    text: readFileSync(join(ROOT, "samples/mistakes.txt"), "utf8").trim(),
  };
  const models = builtInModels().map(({ name, data }) => ({
    name,
    url: `models/${name}/${MODEL_FILE}?v=${hashOf(data)}`,
    bytes: data.length,
    ...factsOf(data, name),
    data,
  }));
  const site = exportsOf({
    worker: asset(worker.entry),
    worklet: asset(worklet.entry),
    sample,
    engine: engine.map((url) => ({ url, bytes: files.get(url)?.length })),
    models: models.map(({ data, ...file }) => file),
  });
  const practice = `export { practice } from "@webgop/core/text/${DEFAULT_LANGUAGE}/practice";`;
  const page = addBundle(await bundle("src/page/main.tsx", { plugins: [generated({ site, practice })] }));
  const styles = addBundle(await bundle("src/styles/site.css", { loader: { ".woff2": "file" } }));
  const icons = ICON_SIZES.map((size) => ({
    size,
    url: addAsset(join(WEB, `src/icons/${size}.png`), `icon${size}.png`),
  }));
  const links: Record<string, string> = {
    script: asset(page.entry),
    styles: asset(styles.entry),
    icon: addAsset(join(WEB, "src/icons/icon.svg"), "icon.svg"),
    touchIcon: icons[0].url,
    manifest: addAsset(manifestOf(icons), "app.webmanifest"),
  };
  const template = readFileSync(join(WEB, "src/index.html"), "utf8");
  const html = Buffer.from(template.replace(/%(\w+)%/g, (_, name) => links[name]));

  const needed = new Set([...engine, ...essential(page).map(asset)]);
  const onDemand = [...worker.files.keys(), ...page.files.keys()].map(asset).filter((url) => !needed.has(url));
  const pageUrl = `index.html?v=${hashOf(html)}`;
  const offline = exportsOf({
    page: pageUrl,
    required: [pageUrl, models[0].url, ...[...files.keys()].filter((url) => !onDemand.includes(url))],
    optional: [...onDemand, ...models.slice(1).map(({ url }) => url)],
  });
  const options = { format: "iife" as const, splitting: false, plugins: [generated({ offline })] };
  const serviceWorker = await bundle("src/offline/service-worker.ts", options);

  for (const { url, data } of models) files.set(url.split("?")[0], data);
  const notices = ["LICENSE", "NOTICE"].map((name) => readFileSync(join(ROOT, name), "utf8"));
  const bundled = licences(
    WEB,
    [worker, page, styles].flatMap(({ inputs }) => inputs),
  );
  files.set("LICENSES.txt", Buffer.from([...notices, bundled].join("\n")));
  files.set("sw.js", serviceWorker.files.get(serviceWorker.entry) as Buffer);
  files.set("index.html", html);
  return files;
}
