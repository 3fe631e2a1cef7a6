import { renameSync, writeFileSync } from "node:fs";
import { packDictionary } from "../src/text/en/dictionary.ts";
import { cmudictEntries } from "./cmudict.ts";
import { trainG2p } from "./train-g2p.ts";

/** Data goes into modules, so that no bundler has to be told about assets. */
function writeModule(name: string, data: string): void {
  writeFileSync(`build/${name}.d.ts`, "declare const data: string;\nexport default data;\n");
  writeFileSync(`build/${name}.${process.pid}`, `export default ${JSON.stringify(data)};\n`);
  renameSync(`build/${name}.${process.pid}`, `build/${name}.js`);
}

const entries = cmudictEntries();
writeModule("cmudict", packDictionary(entries));
writeModule("g2p", trainG2p(entries));
