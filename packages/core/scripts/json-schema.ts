import { toJsonSchema } from "@valibot/to-json-schema";
import { DEFINITIONS, OutcomeSchema } from "../src/formats/result-schema.ts";

export function resultJsonSchema(): object {
  const { $schema, ...body } = toJsonSchema(OutcomeSchema, { definitions: DEFINITIONS });
  const description = "The assessment of one utterance, or why there is none. Later releases may add fields.";
  return { $schema, title: "WebGOP result", description, ...body };
}
