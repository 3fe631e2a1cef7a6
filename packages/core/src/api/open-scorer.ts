import { decodeAudio } from "../audio/decode.ts";
import { checkFileSize } from "../audio/limits.ts";
import type { Recording } from "../audio/recording.ts";
import type { Backend } from "../compute/backend.ts";
import { messageOf, WebgopError } from "../errors.ts";
import { decodeText } from "../formats/text-encoding.ts";
import { resolveMethods } from "../gop/methods.ts";
import type { Model } from "../model/model.ts";
import { FallbackEngine } from "../pipeline/fallback-engine.ts";
import { isFailure, type Result } from "../result/result.ts";
import { loadPronouncer } from "../text/pronouncer.ts";
import {
  type AudioInput,
  type BackendChoice,
  checkScoreArguments,
  checkScorerOptions,
  DEFAULT_MODEL,
  isSamples,
  kindOf,
  type LexiconInput,
  type ScoreCallOptions,
  type Scorer,
  type ScorerOptions,
} from "./scorer.ts";

/** What the library needs of Node or of a browser. */
export interface ScorerHost {
  /** With its encoder's weights, if it has one. */
  loadModel(nameOrPlace: string | URL, options: ScorerOptions): Promise<Model>;
  read(place: string | URL): Promise<Uint8Array>;
  openBackend(request: { backend?: BackendChoice; threads?: number }): Promise<Backend>;
}

function isPlace(input: AudioInput | LexiconInput): input is string | URL {
  return typeof input === "string" || kindOf(input) === "URL";
}

function nameOf(audio: AudioInput): string | undefined {
  if (isPlace(audio)) return String(audio);
  return kindOf(audio) === "File" ? (audio as File).name : undefined;
}

/** A result's id: the file's name, less its folder and extension. */
export function idOfFile(name: string): string {
  return name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).replace(/(?<=.)\.\w+$/, "");
}

async function load(host: ScorerHost, audio: AudioInput): Promise<Recording> {
  if (isSamples(audio)) return { samples: audio.samples, sampleRate: audio.sampleRate, warnings: [] };
  const name = nameOf(audio) || "The recording";
  if (isPlace(audio)) return decodeAudio(await host.read(audio), name);
  if ("arrayBuffer" in audio) {
    checkFileSize(audio.size, name);
    const buffer = await audio.arrayBuffer().catch((error: unknown) => {
      throw new WebgopError("unreadable-file", `${name} cannot be read: ${messageOf(error)}`);
    });
    return decodeAudio(new Uint8Array(buffer), name);
  }
  // A Node Buffer's `slice` does not copy, so decoders get a plain view.
  const bytes =
    "buffer" in audio ? new Uint8Array(audio.buffer, audio.byteOffset, audio.length) : new Uint8Array(audio);
  return decodeAudio(bytes, name);
}

async function readLexicon(host: ScorerHost, lexicon: LexiconInput): Promise<{ name: string; text: string }> {
  if (!isPlace(lexicon)) return { name: "The lexicon", text: lexicon.text };
  return { name: String(lexicon), text: decodeText(await host.read(lexicon), String(lexicon)) };
}

/** Callers are promised a WebgopError, even for a fault of ours. */
async function named<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof WebgopError) throw error;
    throw Object.assign(new WebgopError("internal", messageOf(error)), { cause: error });
  }
}

/** The library's `createScorer`, for any host. */
export function openScorer(host: ScorerHost, options: ScorerOptions = {}): Promise<Scorer> {
  return named(async () => {
    checkScorerOptions(options);
    const { backend, threads } = options;
    const model = await host.loadModel(options.model ?? DEFAULT_MODEL, options);
    const lexicons = await Promise.all([options.lexicon ?? []].flat().map((lexicon) => readLexicon(host, lexicon)));
    const pronouncer = await loadPronouncer(model, lexicons);
    const engine = new FallbackEngine(model, await host.openBackend({ backend, threads }), pronouncer, {
      openWasm: () => host.openBackend({ backend: "wasm", threads }),
    });

    async function scoreOne(audio: AudioInput, text: string, { id, ...rest }: ScoreCallOptions): Promise<Result> {
      const recording = await load(host, audio);
      const [outcome] = await engine.score([{ id: id ?? idOfFile(nameOf(audio) || "audio"), recording, text }], rest);
      if (isFailure(outcome)) throw new WebgopError(outcome.error.code, outcome.error.message);
      return outcome;
    }

    // Calls take turns, so that a thousand of them hold one decoded recording and one open file.
    let turn: Promise<unknown> = Promise.resolve();
    let closing: Promise<void> | undefined;
    return {
      score: (audio, text, callOptions = {}) =>
        named(() => {
          if (closing) throw new WebgopError("usage", "This scorer is closed. Make another with createScorer.");
          checkScoreArguments(audio, text, callOptions);
          resolveMethods(callOptions.methods, model);
          const asked = { ...callOptions };
          const result = turn.then(() => scoreOne(audio, text, asked));
          turn = result.catch(() => {});
          return result;
        }),
      close() {
        closing ??= turn.then(() => engine.dispose());
        return closing;
      },
    };
  });
}
