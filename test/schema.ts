import { readFileSync } from "node:fs";
import Ajv from "ajv";

export const resultSchema = JSON.parse(readFileSync(new URL("../schema/result.schema.json", import.meta.url), "utf8"));

/** The published schema lets fields be added. Our own output may only have those that it describes. */
function closed(node) {
  if (typeof node !== "object" || node === null) return node;
  if (Array.isArray(node)) return node.map(closed);
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, closed(value)]));
  return node.properties ? { additionalProperties: false, ...copy } : copy;
}

const ajv = new Ajv({ allErrors: true }).addSchema(closed(resultSchema), "outcome");

/** How a result or failure departs from the schema once it is JSON: `expect(schemaFaults(outcome)).toEqual([])`. */
export function schemaFaults(outcome) {
  const validate = ajv.getSchema(`outcome#/$defs/${"error" in outcome ? "Failure" : "Result"}`);
  validate(JSON.parse(JSON.stringify(outcome)));
  return (validate.errors ?? []).map(
    (error) => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`,
  );
}
