import type { Samples } from "@webgop/core/api/scorer";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Follow, record } from "../../audio/microphone.ts";
import { stopPlaying } from "../../audio/player.ts";

export interface Meter {
  /** In dB, oldest first. Empty until the microphone has started. */
  levels: number[];
  seconds: number;
}

export interface Recorder {
  /** Set while recording. */
  meter?: Meter;
  /** Undefined if it was cancelled, or stopped before it began. */
  start(text: string, follow?: Follow): Promise<Samples | undefined>;
  /** For the one button: stops a recording, or else calls `begin`, unless one has only just ended. */
  toggle(begin: () => void): void;
  cancel(): void;
}

export const METER_BARS = 96;
/** Stop turns into Record. A press this soon after the end was meant for Stop. */
const SECOND_TAP_MS = 800;
const CANCELLED = "cancelled";

/** There is one microphone, so a new recording cancels any other. */
let latest: AbortController | undefined;

export function useRecorder(): Recorder {
  const [meter, setMeter] = useState<Meter>();
  const own = useRef<AbortController | undefined>(undefined);
  const endedAt = useRef(Number.NEGATIVE_INFINITY);
  function end(reason?: string): void {
    if (reason !== CANCELLED) endedAt.current = performance.now();
    own.current?.abort(reason);
    setMeter(undefined);
  }
  useEffect(() => () => own.current?.abort(CANCELLED), []);

  async function start(text: string, follow?: Follow): Promise<Samples | undefined> {
    stopPlaying();
    latest?.abort(CANCELLED);
    const control = new AbortController();
    latest = own.current = control;
    let levels: number[] = [];
    setMeter({ levels, seconds: 0 });
    try {
      const recording = await record({
        words: text.trim().split(/\s+/).length,
        follow,
        stop: control.signal,
        onLevel(level, seconds) {
          levels = [...levels.slice(1 - METER_BARS), level];
          if (!control.signal.aborted) setMeter({ levels, seconds });
        },
      });
      if (!control.signal.aborted) endedAt.current = performance.now();
      return control.signal.reason === CANCELLED || recording.samples.length === 0 ? undefined : recording;
    } finally {
      if (own.current === control) setMeter(undefined);
    }
  }

  function toggle(begin: () => void): void {
    if (meter) end();
    else if (performance.now() - endedAt.current > SECOND_TAP_MS) begin();
  }
  return { meter, start, toggle, cancel: () => end(CANCELLED) };
}
