import Ajv from "ajv";
import { expect, it } from "vitest";
import { resultSchema, schemaFaults } from "../../../../test/schema.ts";
import { resultJsonSchema } from "../../scripts/json-schema.ts";
import { sampleFailure, sampleResult } from "./sample-result.ts";

it("publishes the current schema (if not, run `npx tsx packages/core/scripts/write-schema.ts`)", () => {
  expect(resultSchema).toEqual(resultJsonSchema());
});

it("accepts a result with every verdict, and a failure", () => {
  expect(schemaFaults(sampleResult())).toEqual([]);
  expect(schemaFaults(sampleFailure)).toEqual([]);
});

it("lets a later release add fields and error codes", () => {
  const validate = new Ajv().compile(resultSchema);
  const later = sampleResult();
  later.words[0].phones[0].tone = 3;
  expect(validate(later)).toBe(true);
  expect(validate({ ...sampleFailure, error: { code: "new-code", message: "", hint: "" } })).toBe(true);
  expect(validate({ schema: 1, id: "u3" })).toBe(false);
  expect(schemaFaults(later)).toEqual([expect.stringContaining("tone")]);
});

it.each([
  ["score", 101],
  ["score", Number.NaN],
  ["verdict", "wrong"],
  ["start", -1],
  ["gop", { kaldi: Number.NEGATIVE_INFINITY }],
  ["heard", undefined],
])("rejects a phone whose %s is %o", (field, value) => {
  const result = sampleResult();
  result.words[0].phones[0][field] = value;
  expect(schemaFaults(result).join()).toMatch(new RegExp(`/words/0/phones/0.*${field}`));
});
