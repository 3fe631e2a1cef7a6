import { models } from "generated:site";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { EncoderKeeper } from "../../encoder/keeper.ts";
import { languageOfModel } from "../../practice/language.ts";
import type { ModelChoice } from "../../scoring/session.ts";
import { ModelFailure } from "./engine-status.tsx";

type Module = typeof import("./encoder-panel.tsx");

export interface ModelInUse extends ModelChoice {
  /** About the chosen model's encoder, if it has one. */
  panel?: VNode;
  /** The panel has something to say outside the settings too. */
  pressing: boolean;
}

/** With none, the session that asked is about to be replaced. It is left waiting, since it has no failure to show. */
async function payloadOf(opening: Promise<EncoderKeeper>): Promise<Uint8Array<ArrayBuffer>> {
  const keeper = await opening.catch(() => undefined);
  return (await keeper?.payload()) ?? new Promise(() => {});
}

/** The chosen model, or its language's small one until the chosen one's encoder is on the device. */
export function useModel(chosen: string, choose: (name: string) => void): ModelInUse {
  const [, redraw] = useState({});
  const [failed, setFailed] = useState(false);
  const module = useRef<Module | undefined>(undefined);
  const keepers = useRef(new Map<string, Promise<EncoderKeeper>>()).current;
  const [keeper, setKeeper] = useState<EncoderKeeper>();
  const active = useRef(chosen);
  const standIn = models.find(({ name }) => name === languageOfModel(chosen).model) ?? models[0];

  function keeperOf(name: string): Promise<EncoderKeeper> | undefined {
    const model = models.find((each) => each.name === name);
    const spec = model?.encoder?.spec;
    if (!spec || keepers.has(name)) return keepers.get(name);
    const opening = import("./encoder-panel.tsx").then((loaded) => {
      module.current = loaded;
      return new loaded.EncoderKeeper(model, spec, () => redraw({}));
    });
    return keepers.set(name, opening).get(name);
  }

  const opening = keeperOf(chosen);
  useEffect(() => {
    opening?.then(setKeeper, () => setFailed(true));
    // Nobody should pay for a download that they no longer see.
    return () => void opening?.then((left) => left.pause()).catch(() => {});
  }, [opening]);

  const own = keeper?.model.name === chosen ? keeper : undefined;
  const step = !opening ? "ready" : failed ? "failed" : (own?.state.step ?? "checking");
  if (step !== "checking") active.current = step === "ready" ? chosen : standIn.name;

  let panel: VNode | undefined;
  if (own && module.current) {
    panel = <module.current.EncoderPanel keeper={own} standIn={standIn.name} onDecline={() => choose(standIn.name)} />;
  } else if (step === "failed") {
    // A page remembers a failed import.
    const message = `“${chosen}” needs a connection, so “${standIn.name}” does the scoring.`;
    panel = <ModelFailure message={message} onRetry={() => location.reload()} />;
  }
  const inUse = keeperOf(active.current);
  return {
    name: active.current,
    encoder: inUse && (() => payloadOf(inUse)),
    panel,
    pressing: step !== "ready" || (own?.state.step === "ready" && !own.state.kept),
  };
}
