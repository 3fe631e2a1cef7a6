import { type LiveHost, openLiveSession } from "@webgop/core/api/live-session";
import type { LiveSession } from "@webgop/core/api/scorer";
import type { Strictness } from "@webgop/core/rating/strictness";
import type { LiveUpdate } from "@webgop/core/result/live";
import { useEffect, useMemo, useState } from "preact/hooks";
import { endingOf } from "../../audio/following.ts";
import type { Follow } from "../../audio/microphone.ts";
import { languageOfModel } from "../../practice/language.ts";
import { Session } from "../../scoring/session.ts";

export interface Following {
  /** Set while a reading is being followed. */
  update?: LiveUpdate;
  /** Runs a recording of `text`, following it as it goes. `gaveUp` says that it ended before the text did. */
  during<T>(text: string, record: (follow: Follow) => Promise<T>): Promise<{ recorded: T; gaveUp: boolean }>;
}

/** Follows in a worker of its own, which starts with the first recording. If that fails, recording goes on without it. */
export function useFollowing({ model, accent }: Session, strictness: Strictness): Following {
  const [update, setUpdate] = useState<LiveUpdate>();
  const name = model.encoder ? languageOfModel(model.name).model : model.name;
  const worker = useMemo(() => new Session({ name }, "wasm", () => {}, accent), [name, accent]);
  useEffect(() => () => worker.close(), [worker]);

  const during: Following["during"] = async (text, record) => {
    const host: LiveHost = {
      follow: (piece) => worker.follow(piece),
      score: async (audio) => (await worker.score(await audio, text, { strictness })).result,
    };
    let live: LiveSession | undefined;
    let latest: LiveUpdate | undefined;
    let [over, failed] = [false, false];
    function show(next?: LiveUpdate): void {
      if (over) return;
      failed = !next;
      // Most updates move nothing, and a long passage is dear to draw.
      if (next?.position !== latest?.position || next?.words.length !== latest?.words.length) setUpdate(next);
      latest = next;
    }
    worker.start();
    try {
      const recorded = await record((samples, sampleRate) => {
        live ??= openLiveSession(host, { text, sampleRate, options: { strictness, accent } });
        live.push(samples).then(show, () => show());
        return failed ? undefined : latest !== undefined && endingOf(latest) !== undefined;
      });
      return { recorded, gaveUp: latest !== undefined && latest.position > 0 && endingOf(latest) === "gave-up" };
    } finally {
      over = true;
      live?.cancel();
      setUpdate(undefined);
    }
  };
  return { update, during };
}
