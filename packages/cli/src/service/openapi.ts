import { FORMAT_NAMES, FORMATS } from "@webgop/core/formats/output";
import { METHOD_NAMES } from "@webgop/core/gop/methods";
import { MOST_CHOICES } from "@webgop/core/pipeline/choose";
import { STRICTNESS, TIME_LIMITS } from "@webgop/core/pipeline/options";
import { ACCENTS } from "@webgop/core/text/accents";
import manifest from "../../../../package.json" with { type: "json" };
import resultSchema from "../../../../schema/result.schema.json" with { type: "json" };
import type { Field } from "./score-request.ts";

const text = (description: string): object => ({ type: "string", description });
const schemaNamed = (name: string): object => ({ $ref: `#/components/schemas/${name}` });

const FORM: Record<Field, object> = {
  audio: { ...text("A WAV, FLAC, MP3, Ogg, WebM or M4A file."), format: "binary" },
  text: text("What the speaker was asked to read."),
  id: text("The result's id. The default is the file's name less its extension."),
  speaker: text("Copied to the result."),
  methods: text(`"all", or some of these with commas between them: ${METHOD_NAMES.join(", ")}.`),
  strictness: { ...text("How readily a phone is flagged."), enum: STRICTNESS },
  accent: { ...text("The accent to score against."), enum: ACCENTS },
  features: { type: "boolean", description: "Adds Kaldi's LPP + LPR vector to each phone." },
  timeLimit: {
    type: "number",
    minimum: TIME_LIMITS[0],
    maximum: TIME_LIMITS[1],
    description: "Scores what is read within this many seconds of the first word.",
  },
  format: { ...text("The form of a result. A failure is always JSON."), enum: FORMAT_NAMES, default: "json" },
  model: text("Refuses the request unless the server's model has this name."),
};

const listOf = (properties: object): object => ({ type: "array", items: { type: "object", properties } });

const CHOOSE_FORM = {
  type: "object",
  required: ["audio", "text"],
  properties: {
    audio: FORM.audio,
    text: { type: "array", items: text("What the speaker may have said."), minItems: 2, maxItems: MOST_CHOICES },
    id: FORM.id,
    accent: FORM.accent,
    model: FORM.model,
  },
  additionalProperties: false,
};

const CHOICE = {
  type: "object",
  required: ["choices", "warnings"],
  properties: {
    choices: listOf({ text: { type: "string" }, probability: { type: "number" } }),
    warnings: listOf({ code: text('"no-match" when no text fits.'), message: { type: "string" } }),
  },
};

const FAILURES: Record<number, string> = {
  400: "A field is missing, unknown or wrong.",
  401: "The bearer token is missing or wrong.",
  403: "The request's Origin or Host is not allowed.",
  408: "The upload took too long.",
  413: "The upload, the recording or the text is past its limit.",
  415: "The body is not multipart/form-data.",
  422: "The recording or the text cannot be scored.",
  429: "The queue is full. Retry-After says when to try again.",
  500: "A fault in the server.",
  503: "The server is stopping.",
};

function failures(...statuses: (number | string)[]): object {
  const content = { "application/json": { schema: schemaNamed("Failure") } };
  return Object.fromEntries(statuses.map((status) => [status, { description: FAILURES[Number(status)], content }]));
}

function answer(description: string, type: string, schema: object): object {
  return { 200: { description, content: { [type]: { schema } } } };
}

/** The API in OpenAPI 3.1, whose schemas are JSON Schema, so the published result schema serves as it is. */
export function describeApi(needsToken: boolean): object {
  const security = needsToken ? [{ token: [] }] : [];
  const results = Object.fromEntries(
    Object.values(FORMATS).map(({ contentType }) => [contentType.split(";")[0], { schema: { type: "string" } }]),
  );
  const azure = { type: "object", description: "With format=azure.", required: ["RecognitionStatus"] };
  const form = { type: "object", required: ["audio", "text"], properties: FORM, additionalProperties: false };
  const health = {
    type: "object",
    properties: { status: { const: "ok" }, version: { type: "string" }, model: { type: "string" } },
  };
  return {
    openapi: "3.1.0",
    info: { title: "WebGOP", version: manifest.version, description: manifest.description },
    paths: {
      "/v1/score": {
        post: {
          operationId: "score",
          summary: "Assess one recording, phone by phone",
          description: "Any field but audio may instead be a query parameter.",
          security,
          requestBody: { required: true, content: { "multipart/form-data": { schema: form } } },
          responses: {
            200: {
              description: "The result, in the format that was asked for.",
              content: { ...results, "application/json": { schema: { anyOf: [schemaNamed("Result"), azure] } } },
            },
            ...failures(...Object.keys(FAILURES)),
          },
        },
      },
      "/v1/choose": {
        post: {
          operationId: "choose",
          summary: "Say which of several texts a recording is of",
          security,
          requestBody: { required: true, content: { "multipart/form-data": { schema: CHOOSE_FORM } } },
          responses: {
            ...answer("Each text's probability, in the order given.", "application/json", CHOICE),
            ...failures(...Object.keys(FAILURES)),
          },
        },
      },
      "/healthz": {
        get: {
          operationId: "health",
          summary: "Whether the server can score",
          responses: { ...answer("It can.", "application/json", health), ...failures(503) },
        },
      },
      "/metrics": {
        get: {
          operationId: "metrics",
          summary: "Metrics for Prometheus",
          security,
          responses: { ...answer("The text exposition format.", "text/plain", { type: "string" }), ...failures(401) },
        },
      },
    },
    components: {
      schemas: JSON.parse(JSON.stringify(resultSchema.$defs).replaceAll("#/$defs/", "#/components/schemas/")),
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}
