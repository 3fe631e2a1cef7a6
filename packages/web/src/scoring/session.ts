import { worker as workerUrl } from "generated:site";
import type { BackendChoice, Samples, ScoreCallOptions } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import type { LivePiece } from "@webgop/core/live/follower";
import type { Choice } from "@webgop/core/result/choice";
import type { LiveStep } from "@webgop/core/result/live";
import { type Remote, transfer } from "comlink";
import { withBrowserDecoder } from "../audio/browser-decoder.ts";
import { fetchModel, forgetModel } from "../offline/install.ts";
import { explain } from "../practice/wording.ts";
import { type Connection, connect } from "../remote.ts";
import type { Analysis } from "./analysis.ts";
import type { Audio, Device, Scored, SiteWorker } from "./worker.ts";

export type Status =
  | { state: "loading"; share: number }
  | { state: "ready"; device: Device; offline: boolean }
  | { state: "failed"; message: string };

export interface ModelChoice {
  name: string;
  /** Gives the checked payload of its encoder, if it has one. */
  encoder?(): Promise<Uint8Array<ArrayBuffer>>;
}

/** One model on one backend. It loads when first needed, and again after a failure. */
export class Session {
  private opening?: Promise<Connection<SiteWorker>>;
  private offline = false;
  private closed = false;

  constructor(
    readonly model: ModelChoice,
    private readonly backend: BackendChoice,
    private readonly onStatus: (status: Status) => void,
    readonly accent?: string,
  ) {}

  /** A failure is reported as a status. */
  start(): void {
    this.connection().catch(() => {});
  }

  async score(audio: Audio, text: string, options: ScoreCallOptions): Promise<Scored> {
    const scored = await withBrowserDecoder(audio, (sound) => this.call((api) => api.score(sound, text, options)));
    this.report({ state: "ready", device: scored.device, offline: this.offline });
    return scored;
  }

  choose(audio: Samples, texts: string[]): Promise<Choice> {
    return this.call((api) => api.choose(audio, texts));
  }

  follow(piece: LivePiece): Promise<LiveStep | undefined> {
    return this.call<LiveStep | undefined>((api) => api.follow(piece));
  }

  analyse(audio: Audio): Promise<Analysis> {
    return withBrowserDecoder(audio, (sound) => this.call((api) => api.analyse(sound)));
  }

  close(): void {
    this.closed = true;
    this.discard();
  }

  private discard(): void {
    this.opening?.then((worker) => worker.stop()).catch(() => {});
    this.opening = undefined;
  }

  private report(status: Status): void {
    if (!this.closed) this.onStatus(status);
  }

  private async call<T>(work: (api: Remote<SiteWorker>) => Promise<T>): Promise<T> {
    const opening = this.connection();
    const worker = await opening;
    try {
      return await worker.call(work);
    } catch (error) {
      const broken = error instanceof WebgopError && ["internal", "worker-failed"].includes(error.code);
      // A worker remembers a failed import, so only a new one can try again.
      if (broken && this.opening === opening) this.discard();
      if (broken && /import/i.test(error.message)) {
        const message = "This kind of file needs a small decoder that is not on this device yet.";
        throw new WebgopError("unreadable-file", `${message} Go online and try again, or use a WAV file.`);
      }
      throw error;
    }
  }

  private connection(): Promise<Connection<SiteWorker>> {
    if (this.closed) return Promise.reject(new WebgopError("worker-failed", "The settings changed. Try again."));
    this.opening ??= this.open().catch((error: unknown) => {
      this.opening = undefined;
      this.report({ state: "failed", message: explain(error) });
      throw error;
    });
    return this.opening;
  }

  private async open(): Promise<Connection<SiteWorker>> {
    const { backend, accent } = this;
    const model = this.model.name;
    this.report({ state: "loading", share: 0 });
    // First, since without it the model's own file is not wanted either.
    const encoder = await this.model.encoder?.();
    const { bytes, offline } = await fetchModel(model, (share) => this.report({ state: "loading", share }));
    const worker = connect<SiteWorker>(workerUrl, "Check the connection, and that the browser is up to date.");
    try {
      const files = transfer({ bytes, encoder }, [bytes.buffer, ...(encoder ? [encoder.buffer] : [])]);
      const device = await worker.call((api) => api.open(files, model, backend, accent));
      this.offline = offline;
      this.report({ state: "ready", device, offline });
      return worker;
    } catch (error) {
      worker.stop();
      if (!(error instanceof WebgopError && error.code === "damaged-model")) throw error;
      await forgetModel(model);
      throw new WebgopError("damaged-model", "Its file arrived damaged or cut short.");
    }
  }
}
