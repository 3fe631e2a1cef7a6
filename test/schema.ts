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

const released = JSON.parse(readFileSync(new URL("release/stored/result.schema.json", import.meta.url), "utf8"));
const ajv = new Ajv({ allErrors: true }).addSchema(closed(resultSchema), "today").addSchema(released, "released");

function faults(schema, outcome) {
  const validate = ajv.getSchema(`${schema}#/$defs/${"error" in outcome ? "Failure" : "Result"}`);
  validate(JSON.parse(JSON.stringify(outcome)));
  return (validate.errors ?? []).map(
    (error) => `${schema}: ${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`,
  );
}

/**
 * How a result or failure departs from today's schema, or from the released one, once it is JSON:
 * `expect(schemaFaults(outcome)).toEqual([])`.
 */
export const schemaFaults = (outcome) => [...faults("today", outcome), ...faults("released", outcome)];
