// The protocol of /v1/live.
import type { LiveSession } from "@webgop/core/api/scorer";
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "@webgop/core/audio/limits";
import { PcmStream, RAW_ENCODINGS, rawFormat } from "@webgop/core/audio/pcm-stream";
import type { WebgopError } from "@webgop/core/errors";
import type { Warning } from "@webgop/core/result/result";
import * as v from "valibot";
import type { Conversation, Line } from "./conversation.ts";
import { Refusal } from "./refusal.ts";
import { ScoreRequest } from "./score-request.ts";

const OPENING = v.objectWithRest(
  {
    text: v.string(),
    sampleRate: v.pipe(v.number(), v.integer(), v.minValue(MIN_SAMPLE_RATE), v.maxValue(MAX_SAMPLE_RATE)),
    encoding: v.optional(v.picklist(RAW_ENCODINGS)),
  },
  v.union([v.string(), v.number(), v.boolean(), v.array(v.string())]),
);
const FINISH = v.strictObject({ type: v.literal("finish") });

const CLOSE = { done: 1000, refused: 1008, fault: 1011, busy: 1013 };

function parse<Schema extends v.GenericSchema>(schema: Schema, message: Buffer, wanted: string): v.InferOutput<Schema> {
  try {
    return v.parse(schema, JSON.parse(message.toString()));
  } catch (error) {
    const field = v.isValiError(error) ? v.getDotPath(error.issues[0]) : undefined;
    throw new Refusal(400, `${field ? `"${field.slice(0, 60)}" is missing or wrong. ` : ""}Send ${wanted}.`);
  }
}

export class LiveConversation implements Conversation {
  private reading?: { live: LiveSession; pcm: PcmStream; sampleRate: number };
  private sent = 0;

  constructor(private readonly line: Line) {}

  async hear(message: Buffer, isBinary: boolean): Promise<void> {
    if (!this.reading) return this.open(message);
    if (!isBinary) {
      parse(FINISH, message, 'audio in binary messages, and then {"type": "finish"}');
      return this.finish([]);
    }
    const { live, pcm, sampleRate } = this.reading;
    const samples = pcm.push(message);
    if (pcm.format && pcm.format.sampleRate !== sampleRate) {
      throw new Refusal(400, `The WAV header says ${pcm.format.sampleRate} Hz, and "sampleRate" says ${sampleRate}.`);
    }
    const { prompt: _, words, ...rest } = await live.push(samples);
    this.send({ type: "update", words: words.slice(this.sent), ...rest });
    this.sent = words.length;
  }

  async cutShort(cause: WebgopError): Promise<void> {
    if (!this.reading?.pcm.format) return this.refuse(cause);
    return this.finish([{ code: "cut-short", message: `The server stopped listening. ${cause.message}` }]);
  }

  refuse({ code, message }: WebgopError): void {
    this.send({ type: "error", error: { code, message } });
    this.line.close(code === "busy" ? CLOSE.busy : code === "internal" ? CLOSE.fault : CLOSE.refused, code);
  }

  private async open(message: Buffer): Promise<void> {
    const { line } = this;
    const wanted = `first {"text": "…", "sampleRate": 16000}, with an "encoding" of ${RAW_ENCODINGS.join(" or ")}`;
    const { text, sampleRate, encoding, ...fields } = parse(OPENING, message, wanted);
    const asked = new ScoreRequest(
      [],
      new URLSearchParams(Object.entries(fields).map(([name, value]) => [name, String(value)])),
    );
    const live = line.live({ text, sampleRate, options: asked.options(line.model, line.defaults) }, asked.id);
    this.reading = { live, sampleRate, pcm: new PcmStream("The audio", rawFormat(sampleRate, encoding)) };
    this.send({ type: "ready", prompt: (await live.push(new Float32Array(0))).prompt });
  }

  private async finish(warnings: Warning[]): Promise<void> {
    const result = await this.reading?.live.finish();
    this.send({ type: "result", result: { ...result, warnings: [...(result?.warnings ?? []), ...warnings] } });
    this.line.close(CLOSE.done);
  }

  private send(message: object): void {
    this.line.send(JSON.stringify(message));
  }
}
