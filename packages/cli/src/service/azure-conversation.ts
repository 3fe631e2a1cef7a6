// The WebSocket protocol of Azure's Speech SDK. A message is HTTP-like headers and a body. A turn is the audio of one
// X-RequestId, which starts with a WAV header and ends with an empty body.
import { randomUUID } from "node:crypto";
import type { LiveSession } from "@webgop/core/api/scorer";
import { PcmStream } from "@webgop/core/audio/pcm-stream";
import { WebgopError } from "@webgop/core/errors";
import { type Assessment, readAssessment, toAssessed } from "@webgop/core/formats/azure-assessment";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import type { LiveUpdate } from "@webgop/core/result/live";
import { failure } from "@webgop/core/result/result";
import { optionsFor } from "./azure-request.ts";
import type { Conversation, Line } from "./conversation.ts";
import { Refusal } from "./refusal.ts";

/** The SDK reports this code with its reason, where most others make it connect again. */
const BAD_REQUEST = 1007;
/** Milliseconds of silence that end a single recognition, before any word and in mid-text. */
const INITIAL_SILENCE = 5000;
const TRAILING_SILENCE = 3000;
const PIECE_SECONDS = 0.2;

/** The part of `speech.context` that matters here. */
interface Detection {
  mode?: string;
  language?: string;
  initialSilenceTimeout?: number;
  trailingSilenceTimeout?: number;
  interactive?: { segmentation?: { segmentationSilenceTimeoutMs?: number } };
  enrichment?: { pronunciationAssessment?: unknown };
}

interface Turn {
  id: string;
  assessment: Assessment;
  options: ScoreOptions;
  pcm: PcmStream;
  continuous: boolean;
  /** Seconds of audio so far. */
  heard: number;
  phrases: number;
  /** One reading of the text, which began at `offset`. */
  phrase?: { live: LiveSession; offset: number; words: number; started: boolean };
}

const ticks = (seconds: number): number => Math.round(seconds * 1e7);
const newId = (): string => randomUUID().replaceAll("-", "");

function split(message: Buffer, isBinary: boolean): { path: string; id: string; body: Buffer } {
  const end = isBinary ? 2 + (message.length < 2 ? 0 : message.readUInt16BE()) : message.indexOf("\r\n\r\n");
  const head = end < 0 || end > message.length ? "" : message.toString("latin1", isBinary ? 2 : 0, end);
  const path = /^path: *(\S+)/im.exec(head)?.[1].toLowerCase();
  if (!path) throw new Refusal(400, "A message has no Path header. Use Azure's Speech SDK, or /v1/live.");
  const id = /^x-requestid: *([\w-]{1,64})/im.exec(head)?.[1] ?? "";
  return { path, id, body: message.subarray(isBinary ? end : end + 4) };
}

export class AzureConversation implements Conversation {
  private detection: Detection = {};
  private turn?: Turn;
  /** The SDK goes on sending a turn's audio until it hears that the turn is over. */
  private lastId?: string;

  constructor(private readonly line: Line) {}

  async hear(message: Buffer, isBinary: boolean): Promise<void> {
    const { path, id, body } = split(message, isBinary);
    if (path === "speech.context") this.readContext(body);
    if (path !== "audio") return;
    if (id !== this.lastId) this.begin(id);
    const { turn } = this;
    if (!turn) return;
    if (body.length === 0) return this.end(turn);
    const samples = turn.pcm.push(body);
    const sampleRate = turn.pcm.format?.sampleRate;
    if (!sampleRate) return;
    // A message may hold several readings, whose ends must be found where they are.
    const step = Math.ceil(PIECE_SECONDS * sampleRate);
    for (let at = 0; at < samples.length && this.turn; at += step) {
      await this.follow(turn, samples.subarray(at, at + step), sampleRate);
    }
  }

  private async follow(turn: Turn, samples: Float32Array, sampleRate: number): Promise<void> {
    turn.phrase ??= {
      live: this.line.live({ text: turn.assessment.referenceText, sampleRate, options: turn.options }, newId()),
      offset: turn.heard,
      words: 0,
      started: false,
    };
    turn.heard += samples.length / sampleRate;
    const update = await turn.phrase.live.push(samples);
    this.tellProgress(turn, update);
    if (turn.continuous && update.ended) await this.finishPhrase(turn);
    else if (!turn.continuous && (update.ended || 1000 * update.quiet >= this.patience(update))) await this.end(turn);
  }

  async cutShort(cause: WebgopError): Promise<void> {
    if (!this.turn) return this.line.close(1000, cause.message);
    if (this.turn.phrase?.started) await this.finishPhrase(this.turn);
    this.refuse(cause);
  }

  refuse({ message }: WebgopError): void {
    this.line.close(BAD_REQUEST, message);
  }

  private readContext(body: Buffer): void {
    try {
      this.detection = Object(JSON.parse(body.toString()).phraseDetection);
    } catch {
      throw new Refusal(400, "speech.context is not a JSON object.");
    }
  }

  private begin(id: string): void {
    const { detection, line } = this;
    this.turn?.phrase?.live.cancel();
    const options = optionsFor(detection.language ?? line.query.get("language"), line.model, line.defaults);
    const assessment = readAssessment(detection.enrichment?.pronunciationAssessment);
    // The SDK keeps its connection when it changes its mode, so the path may be out of date.
    const continuous = !/interactive/i.test(String(detection.mode ?? line.path));
    this.lastId = id;
    this.turn = { id, assessment, options, continuous, pcm: new PcmStream("The audio"), heard: 0, phrases: 0 };
    this.send(this.turn, "turn.start", { context: { serviceTag: newId() } });
  }

  private patience({ words, position }: LiveUpdate): number {
    const { initialSilenceTimeout, trailingSilenceTimeout, interactive } = this.detection;
    if (words.length === 0 && position === 0) return Number(initialSilenceTimeout) || INITIAL_SILENCE;
    return (
      Number(interactive?.segmentation?.segmentationSilenceTimeoutMs ?? trailingSilenceTimeout) || TRAILING_SILENCE
    );
  }

  private tellProgress(turn: Turn, { words }: LiveUpdate): void {
    const { phrase } = turn;
    if (!phrase || words.length === phrase.words) return;
    phrase.words = words.length;
    const said = words.filter(({ start }) => start !== null);
    if (said.length === 0) return;
    const [start, end] = [said[0].start ?? 0, said[said.length - 1].end ?? 0];
    const Offset = ticks(phrase.offset + start);
    if (!phrase.started && turn.phrases === 0) this.send(turn, "speech.startDetected", { Offset });
    phrase.started = true;
    const Text = said.map(({ text }) => text.toLowerCase()).join(" ");
    this.send(turn, "speech.hypothesis", { Text, Offset, Duration: ticks(end - start) });
  }

  private async finishPhrase(turn: Turn): Promise<void> {
    const { phrase } = turn;
    turn.phrase = undefined;
    const outcome = phrase
      ? await phrase.live.finish().catch((error: unknown) => failure(newId(), error))
      : failure(newId(), new WebgopError("no-speech", "No audio was sent."));
    const answer = toAssessed(outcome, turn.assessment, phrase?.offset);
    // The SDK would show a fixed sentence for the status "Error", and not its cause.
    if (answer.Error && answer.RecognitionStatus === "Error")
      throw new WebgopError(answer.Error.Code, answer.Error.Message);
    turn.phrases++;
    this.send(turn, "speech.phrase", answer);
  }

  private async end(turn: Turn): Promise<void> {
    this.turn = undefined;
    this.send(turn, "speech.endDetected", { Offset: ticks(turn.heard) });
    // What follows the last reading is only its tail.
    if (turn.phrases === 0 || turn.phrase?.started) await this.finishPhrase(turn);
    else turn.phrase?.live.cancel();
    this.send(turn, "turn.end", {});
  }

  private send({ id }: Turn, path: string, body: object): void {
    const head = `X-RequestId:${id}\r\nContent-Type:application/json; charset=utf-8\r\nPath:${path}`;
    this.line.send(`${head}\r\n\r\n${JSON.stringify(body)}`);
  }
}
