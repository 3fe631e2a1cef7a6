import type { SiteModel } from "generated:site";
import { ENCODER_FILE, type EncoderSpec, encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { messageOf } from "@webgop/core/errors";
import { hubUrl } from "@webgop/core/hub/download";
import { keepFile, keepOrFetch } from "../offline/cache.ts";
import { forgetModel } from "../offline/install.ts";
import { askToPersist } from "../offline/persist.ts";
import { fetchEncoder, sha256 } from "./fetch-encoder.ts";
import { PieceStore } from "./piece-store.ts";

/** `loaded` is in bytes of the encoder. */
export type EncoderState =
  | { step: "checking" }
  | { step: "offered"; loaded: number; problem?: string }
  | { step: "downloading"; loaded: number; note?: string }
  | { step: "ready"; kept: boolean };

/** A site that is this slow to say whether it has the encoder counts as not having it. */
const PROBE_MS = 5000;
/** After this long with nothing, a download is said to be stuck. */
const STALL_MS = 5000;
/** The page is drawn again for no less. */
const STEP_BYTES = 250_000;

/** The page's copy of one model's encoder. Nothing is downloaded, and no other host is asked, until `download`. */
export class EncoderKeeper {
  state: EncoderState = { step: "checking" };
  /** The site's own copy if it has one, else the Hub's. */
  url: string;
  readonly total: number;
  private readonly store: PieceStore;
  private readonly checked: Promise<void>;
  private run?: { control: AbortController; done: Promise<void> };
  /** Only when the device has no room for it. */
  private held?: Uint8Array<ArrayBuffer>;

  constructor(
    readonly model: SiteModel,
    private readonly spec: EncoderSpec,
    private readonly onChange: () => void,
  ) {
    this.url = hubUrl(spec);
    this.total = encoderBytes(spec);
    this.store = new PieceStore(spec, new URL(".", location.href).pathname);
    this.checked = this.offer();
  }

  download(): void {
    if (this.state.step !== "offered") return;
    const control = new AbortController();
    this.set({ step: "downloading", loaded: this.state.loaded });
    this.run = { control, done: this.fetch(control.signal) };
  }

  /** What has arrived is kept. */
  async pause(): Promise<void> {
    this.run?.control.abort();
    await this.run?.done;
  }

  async remove(): Promise<void> {
    await this.pause();
    this.held = undefined;
    await Promise.all([this.store.discard(), this.store.discardOthers(), forgetModel(this.model.name)]);
    await this.offer();
  }

  /** A checked copy for a worker. If there is none, the download is on offer. */
  async payload(): Promise<Uint8Array<ArrayBuffer> | undefined> {
    await this.checked;
    if (this.state.step !== "ready") return undefined;
    if (this.held) return this.held.slice();
    const bytes = new Uint8Array(this.total);
    const isWhole = (await this.store.restore(bytes)) === this.total;
    if (isWhole && (await sha256(bytes)) === this.spec.sha256) return bytes;
    await this.store.discard();
    await this.offer("The copy on this device was damaged or deleted.");
  }

  private set(state: EncoderState): void {
    this.state = state;
    this.onChange();
  }

  private async findSource(): Promise<void> {
    const own = new URL(`models/${this.model.name}/${ENCODER_FILE}`, location.href).href;
    const init = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(PROBE_MS) } as const;
    const answer = await fetch(own, init).catch(() => undefined);
    // With no answer, the source that the visitor was told of stands.
    if (!answer) return;
    this.url = answer.ok && !answer.headers.get("content-type")?.startsWith("text/html") ? own : hubUrl(this.spec);
  }

  private async offer(problem?: string): Promise<void> {
    const loaded = await this.store.length();
    if (loaded === this.total) {
      // The encoder is no use offline without the model's own file.
      const kept = await keepOrFetch(this.model.url).catch(() => undefined);
      if (kept !== undefined) return this.set({ step: "ready", kept });
    }
    await this.findSource();
    this.set({ step: "offered", loaded, problem });
  }

  private async fetch(signal: AbortSignal): Promise<void> {
    const { store, total } = this;
    const show = (change: { loaded?: number; note?: string }): void => {
      const { state } = this;
      if (state.step !== "downloading") return;
      const { loaded = state.loaded, note } = change;
      const moved = Math.abs(loaded - state.loaded) >= STEP_BYTES || loaded === total;
      if (moved || note !== state.note) this.set({ ...state, loaded, note });
    };
    let stall: ReturnType<typeof setTimeout> | undefined;
    const expectMore = (): void => {
      clearTimeout(stall);
      stall = setTimeout(() => show({ note: "Nothing has arrived for a while. Still trying…" }), STALL_MS);
    };
    try {
      expectMore();
      // An earlier release's encoder is of no more use, and its room may be needed.
      await store.discardOthers();
      const bytes = await fetchEncoder(this.spec, this.url, {
        store,
        signal,
        onProgress(loaded) {
          expectMore();
          show({ loaded });
        },
        onRetry: () => show({ note: "The connection broke off. Trying again…" }),
        onLimit: (seconds) =>
          show({ note: `The server has had too many requests from this network. Waiting ${seconds} s…` }),
        onSkip: () => show({ note: "This server sends only whole files, so it takes longer to begin." }),
      });
      const kept = (await store.length()) === total && (await keepOrFetch(this.model.url));
      // Part of an encoder would only take the room that the site needs.
      if (kept) await keepFile(import.meta.url);
      else await store.discard();
      if (kept) askToPersist();
      this.held = kept ? undefined : bytes;
      this.set({ step: "ready", kept });
    } catch (error) {
      // Each browser has its own words for a request that got no answer.
      const cause = messageOf(error).replace(/Failed to fetch|Load failed|NetworkError[^.]*/, "there is no connection");
      const problem = `The download failed. ${cause.replace(this.url, "The file").replace(this.model.url, "the model")}`;
      await this.offer(signal.aborted ? undefined : problem);
    } finally {
      clearTimeout(stall);
    }
  }
}
