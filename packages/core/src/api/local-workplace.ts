import { workOf } from "../acoustic/families.ts";
import { decodeAudio } from "../audio/decode.ts";
import type { Recording } from "../audio/recording.ts";
import type { Backend } from "../compute/backend.ts";
import type { Speeds } from "../compute/speeds.ts";
import { decodeText } from "../formats/text-encoding.ts";
import { jobsPerBatch, type Lane } from "../jobs/dispatcher.ts";
import { FairDispatcher, guessSeconds } from "../jobs/fair-dispatcher.ts";
import { Router, readingSeconds, type Station } from "../jobs/router.ts";
import { runJobs } from "../jobs/run-jobs.ts";
import { Follower } from "../live/follower.ts";
import { guideOf } from "../live/guide.ts";
import type { Model } from "../model/model.ts";
import { FallbackEngine } from "../pipeline/fallback-engine.ts";
import type { Utterance } from "../pipeline/options.ts";
import { failure } from "../result/result.ts";
import { loadPronouncer } from "../text/pronouncer.ts";
import { bytesOf, isPlace, isSamples, nameOf } from "./audio-input.ts";
import type { Call, Workplace } from "./client.ts";
import { type AudioInput, type BackendChoice, DEFAULT_MODEL, type LexiconInput, type ScorerOptions } from "./scorer.ts";

/** What a workplace needs of the worker that it runs in. */
export interface Host {
  /** With its encoder's weights, if it has one. */
  loadModel(nameOrPlace: string | URL): Promise<Model>;
  read(place: string | URL): Promise<Uint8Array>;
  openBackend(request: { backend?: BackendChoice; threads?: number }): Promise<Backend>;
  /** Undefined without a sound hardware GPU. */
  findSpeeds(request: { threads?: number; warn(message: string): void }): Promise<Speeds | undefined>;
  /** Told why `auto` passes over a GPU. */
  warn(message: string): void;
}

async function recordingOf(host: Host, audio: AudioInput): Promise<Recording> {
  if (isSamples(audio)) return { samples: audio.samples, sampleRate: audio.sampleRate, warnings: [] };
  return decodeAudio(await (isPlace(audio) ? host.read(audio) : bytesOf(audio)), nameOf(audio));
}

function secondsOf({ audio }: Call): number {
  if (isSamples(audio)) return audio.samples.length / audio.sampleRate;
  return isPlace(audio) ? 0 : guessSeconds("size" in audio ? audio.size : audio.byteLength);
}

async function readLexicon(host: Host, lexicon: LexiconInput): Promise<{ name: string; text: string }> {
  if (!isPlace(lexicon)) return { name: "The lexicon", text: lexicon.text };
  return { name: String(lexicon), text: decodeText(await host.read(lexicon), String(lexicon)) };
}

/** An engine in this thread. With `auto`, a second may join it on the GPU. */
export async function openWorkplace(host: Host, options: ScorerOptions): Promise<Workplace> {
  const { backend = "auto", threads } = options;
  const model = await host.loadModel(options.model ?? DEFAULT_MODEL);
  const lexicons = await Promise.all([options.lexicon ?? []].flat().map((lexicon) => readLexicon(host, lexicon)));
  const pronouncer = await loadPronouncer(model, lexicons);
  await pronouncer.inAccent(options.accent);
  const load = async ({ id, text, audio }: Call): Promise<Utterance> => ({
    id,
    text,
    recording: await recordingOf(host, audio),
  });
  async function openStation(choice: BackendChoice): Promise<Station<Call> & { capacity: number }> {
    const opened = await host.openBackend({ backend: choice, threads });
    const engine = new FallbackEngine(model, opened, pronouncer, {
      openWasm: () => host.openBackend({ backend: "wasm", threads }),
    });
    const lane: Lane<Call> = {
      // With no thread to replace, a fault of ours fails its own calls and leaves the scorer open.
      run: (calls, turns) =>
        runJobs(engine, load, calls, turns).catch((error: unknown) => calls.map(({ id }) => failure(id, error))),
    };
    // One batch is prepared while the GPU works on another.
    const lanes = opened.name === "webgpu" ? [lane, lane] : [lane];
    const dispatcher = new FairDispatcher(lanes, jobsPerBatch(engine), secondsOf);
    return {
      capacity: dispatcher.capacity,
      ask: (call, watch) => dispatcher.ask(call, watch),
      close() {
        dispatcher.stop();
        return engine.dispose();
      },
    };
  }
  const first = await openStation(backend === "auto" ? "wasm" : backend);
  const { warn } = host;
  const offer = { speeds: () => host.findSpeeds({ threads, warn }), open: () => openStation("webgpu"), warn };
  const workFor = (call: Call): number => workOf(model, Math.max(secondsOf(call), readingSeconds(call.text)));
  const station = backend === "auto" ? new Router(first, offer, workFor) : first;
  let follower: Promise<Follower> | undefined;
  async function openFollower(): Promise<Follower> {
    const name = guideOf(model);
    const guide = name ? await host.loadModel(name) : model;
    const reader = guide === model ? pronouncer : await loadPronouncer(guide, lexicons);
    return new Follower(guide, await host.openBackend({ backend: "wasm", threads: 1 }), reader);
  }
  return {
    async follow(piece) {
      follower ??= openFollower().catch((error: unknown) => {
        follower = undefined;
        throw error;
      });
      return (await follower).push(piece);
    },
    capacity: first.capacity,
    ask: (call, watch) => station.ask(call, watch),
    async close() {
      await Promise.allSettled([station.close(), follower?.then((one) => one.dispose())]);
    },
  };
}
