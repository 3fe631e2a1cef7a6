import { idOfFile } from "@webgop/core/api/audio-input";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { formatNamed, type OutputFormat } from "@webgop/core/formats/output";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { resolveMethods } from "@webgop/core/gop/methods";
import type { Question } from "@webgop/core/jobs/job";
import type { Model } from "@webgop/core/model/model";
import { isTimeLimit, type ScoreOptions, STRICTNESS, TIME_LIMIT_RANGE } from "@webgop/core/pipeline/options";
import { resolveAccent } from "@webgop/core/text/accents";
import { MEBIBYTE } from "../io/files.ts";
import { methodsOption } from "../options/common.ts";
import type { UploadedItem } from "../scoring/scoring.ts";
import type { Part } from "./form.ts";
import { quoted, Refusal } from "./refusal.ts";

/** All that a request can say. None is a path, a URL or a command. */
export const FIELDS = [
  "audio",
  "text",
  "id",
  "speaker",
  "methods",
  "strictness",
  "accent",
  "features",
  "timeLimit",
  "format",
  "model",
] as const;
export type Field = (typeof FIELDS)[number];

export const CHOOSE_FIELDS = ["audio", "text", "id", "accent", "model"] as const;

const MAX_TEXT_BYTES = MEBIBYTE;
const MAX_OPTION_BYTES = 1024;
const FLAGS = new Map([
  ...["true", "1", "on"].map((word): [string, boolean] => [word, true]),
  ...["false", "0", "off"].map((word): [string, boolean] => [word, false]),
]);

export const DEFAULT_ID = "audio";

function textOf({ bytes, filename }: Part): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new WebgopError("text-too-long", "The text is larger than the limit of 1 MiB. Score it in parts.");
  }
  const typed = decodeText(bytes, 'The field "text"');
  return filename === undefined ? typed : typed.trim();
}

/** A form's parts and a URL's parameters, read as the command line reads its arguments. */
export class ScoreRequest {
  private readonly parts = new Map<string, Part>();
  private readonly textParts: Part[] = [];

  /** To choose, it takes many texts and fewer options. */
  constructor(
    form: Part[],
    query: URLSearchParams,
    private readonly choosing = false,
  ) {
    const fields: readonly string[] = choosing ? CHOOSE_FIELDS : FIELDS;
    if (query.has("audio")) throw new Refusal(400, 'Upload the recording itself, in the form field "audio".');
    for (const part of [...form, ...[...query].map(([name, value]) => ({ name, bytes: Buffer.from(value) }))]) {
      if (!fields.includes(part.name)) {
        const others = "The backend and lexicons are set when the server starts.";
        throw new Refusal(
          400,
          `There is no field ${quoted(part.name)}. The fields are ${fields.join(", ")}. ${others}`,
        );
      }
      if (part.name === "text") this.textParts.push(part);
      if (this.parts.has(part.name) && !(choosing && part.name === "text"))
        throw new Refusal(400, `The field "${part.name}" is given twice. Give it once.`);
      this.parts.set(part.name, part);
    }
  }

  get id(): string {
    return this.option("id") ?? (idOfFile(this.filename ?? "") || DEFAULT_ID);
  }

  get format(): OutputFormat {
    return formatNamed(this.option("format") ?? "json");
  }

  item(): UploadedItem & Pick<Question, "texts"> {
    const audio = this.parts.get("audio");
    if (!audio) throw new Refusal(400, 'The field "audio" is missing. Upload a recording in it.');
    const texts = this.textParts.map(textOf);
    if (texts.length === 0)
      throw new Refusal(400, 'The field "text" is missing. Give what the speaker was asked to read.');
    return {
      id: this.id,
      speaker: this.option("speaker"),
      ...(this.choosing ? { text: "", texts } : { text: texts[0] }),
      bytes: audio.bytes,
      name: this.filename || 'The field "audio"',
    };
  }

  options(model: Model, defaults: ScoreOptions): ScoreOptions {
    const wanted = this.option("model") ?? model.name;
    if (wanted !== model.name) {
      throw new WebgopError("unknown-model", `This server scores with "${model.name}" only, not ${quoted(wanted)}.`);
    }
    const level = this.option("strictness") ?? defaults.strictness;
    const strictness = STRICTNESS.find((name) => name === level);
    if (!strictness) throw new WebgopError("usage", `"strictness" must be one of ${STRICTNESS.join(", ")}.`);
    const features = FLAGS.get((this.option("features") ?? String(defaults.features)).toLowerCase());
    if (features === undefined) throw new WebgopError("usage", '"features" must be true or false.');
    const limit = this.option("timeLimit");
    const timeLimit = limit === undefined ? defaults.timeLimit : Number(limit);
    if (timeLimit !== undefined && !isTimeLimit(timeLimit)) {
      throw new WebgopError("usage", `"timeLimit" must be ${TIME_LIMIT_RANGE}.`);
    }
    const accent = resolveAccent(this.option("accent") ?? defaults.accent, model);
    return {
      methods: resolveMethods(this.methods() ?? defaults.methods, model),
      strictness,
      accent,
      features,
      timeLimit,
    };
  }

  private get filename(): string | undefined {
    return this.parts.get("audio")?.filename?.slice(-MAX_OPTION_BYTES);
  }

  private methods(): ScoreOptions["methods"] {
    const list = this.option("methods");
    try {
      return list === undefined ? undefined : methodsOption().parseArg?.(list, undefined);
    } catch (error) {
      throw new WebgopError("usage", `"methods" has an empty name. ${messageOf(error)}`);
    }
  }

  /** A field that is left blank, as in an HTML form, is not given. */
  private option(name: Field): string | undefined {
    const bytes = this.parts.get(name)?.bytes;
    if (!bytes) return undefined;
    if (bytes.length > MAX_OPTION_BYTES) throw new Refusal(400, `"${name}" is longer than ${MAX_OPTION_BYTES} bytes.`);
    return decodeText(bytes, `The field "${name}"`).trim() || undefined;
  }
}
