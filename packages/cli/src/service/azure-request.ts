// What Azure's REST call and its WebSocket have in common.
import type { IncomingHttpHeaders } from "node:http";
import { type Assessment, readAssessment } from "@webgop/core/formats/azure-assessment";
import type { Model } from "@webgop/core/model/model";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { accentOfTag } from "@webgop/core/text/accents";
import { type Access, checkToken } from "./access.ts";
import { quoted, Refusal } from "./refusal.ts";

export const AZURE_PATHS = ["conversation", "interactive", "dictation"].flatMap((mode) =>
  ["", "/stt"].map((prefix) => `${prefix}/speech/recognition/${mode}/cognitiveservices/v1`),
);
/** The SDK's path when it is given an endpoint and not a host. */
export const AZURE_SOCKET_PATHS = [...AZURE_PATHS, "/speech/universal/v2", "/stt/speech/universal/v2"];

const KEY = "Ocp-Apim-Subscription-Key";

/** The subscription key, or an authorization token, is our token. A browser's SDK can send them only in the URL. */
export function checkKey(headers: IncomingHttpHeaders, query: URLSearchParams, access: Access): void {
  const key = headers[KEY.toLowerCase()] ?? query.get(KEY);
  const authorization = key ? `Bearer ${key}` : (headers.authorization ?? query.get("Authorization") ?? "");
  checkToken({ authorization }, access, "Give it as the subscription key.");
}

/** The options for a request's language. A region that has no accent of its own takes the server's. */
export function optionsFor(tag: unknown, model: Model, defaults: ScoreOptions): ScoreOptions {
  const { language } = model;
  if (tag === undefined || tag === null || language === "other") return defaults;
  if (String(tag).toLowerCase().split("-")[0] === language) {
    return { ...defaults, accent: accentOfTag(String(tag), model) ?? defaults.accent };
  }
  throw new Refusal(400, `This server's model assesses the language "${language}" only, not ${quoted(String(tag))}.`);
}

/** The REST call's options: JSON in base64. */
export function assessmentOf({ "pronunciation-assessment": header }: IncomingHttpHeaders): Assessment {
  let given: unknown;
  try {
    given = header && JSON.parse(Buffer.from(String(header), "base64").toString());
  } catch {
    throw new Refusal(400, "The header Pronunciation-Assessment must be JSON, in base64.");
  }
  return readAssessment(given);
}
