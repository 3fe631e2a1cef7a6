import { WebgopError } from "@webgop/core/errors";
import type { LivePiece } from "@webgop/core/live/follower";
import { guideOf } from "@webgop/core/live/guide";
import { once } from "@webgop/core/once";
import type { LiveStep } from "@webgop/core/result/live";
import { spawnThread } from "./runner.ts";
import type { EngineSetup } from "./scoring.ts";
import { modelOf, readSetup } from "./setup.ts";
import { ThreadLane } from "./thread-lane.ts";

/** Sessions are cheapest when they share batches, so a thread takes this many before the next starts. */
const SESSIONS_PER_THREAD = 24;

/** Live sessions, in threads of their own, so that no upload delays a word. Each session stays with its thread. */
export class LivePool {
  private readonly lanes: () => Promise<{ lane: ThreadLane; sessions: Set<number> }[]>;
  private started = false;

  constructor(setup: EngineSetup, threads: number, warn: (message: string) => void) {
    this.lanes = once(async () => {
      const name = guideOf(modelOf(setup));
      const guide = name ? await readSetup({ model: name }) : undefined;
      const own = guide ? { ...setup, model: guide.model, weights: undefined, kernelThreads: 1 } : setup;
      return Array.from({ length: threads }, () => ({
        lane: new ThreadLane(spawnThread, own, warn),
        sessions: new Set<number>(),
      }));
    });
  }

  async follow(piece: LivePiece): Promise<LiveStep | undefined> {
    this.started = true;
    const lanes = await this.lanes();
    const { session } = piece;
    const place = piece.setup
      ? (lanes.find(({ sessions }) => sessions.size < SESSIONS_PER_THREAD) ??
        lanes.reduce((a, b) => (b.sessions.size < a.sessions.size ? b : a)))
      : lanes.find(({ sessions }) => sessions.has(session));
    if (!place) throw new WebgopError("usage", "The live session is closed.");
    if (piece.samples) place.sessions.add(session);
    else place.sessions.delete(session);
    return place.lane.request({ kind: "live", piece });
  }

  async close(): Promise<void> {
    if (this.started) await Promise.all((await this.lanes()).map(({ lane }) => lane.close()));
  }
}
