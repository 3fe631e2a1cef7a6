import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resultJsonSchema } from "./json-schema.ts";

const [root, path] = [new URL("../../../", import.meta.url), "schema/result.schema.json"];
writeFileSync(new URL(path, root), JSON.stringify(resultJsonSchema()));
execSync(`npx biome format --write ${path}`, { cwd: root, stdio: "inherit" });
