import type { Assessed, Result } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useCallback, useEffect, useMemo, useState } from "preact/hooks";
import { play, playhead, stopPlaying, watchPlayer } from "../../audio/player.ts";
import type { Analysis } from "../../scoring/analysis.ts";
import { Icon } from "../controls/icon.tsx";
import { drawTimeline, LANES, pitchRange } from "./draw.ts";
import type { Selection } from "./selection.ts";
import { stretchOf, TimeCanvas, type View } from "./time-canvas.tsx";

interface Props {
  result: Result;
  /** Undefined until the worker has made it. */
  analysis?: Analysis;
  selection?: Selection;
  onSelect(selection: Selection): void;
}

function usePlayhead(analysis?: Analysis): number | undefined {
  const [seconds, setSeconds] = useState<number>();
  useEffect(() => {
    let frame = 0;
    function follow(): void {
      cancelAnimationFrame(frame);
      const now = playhead(analysis);
      setSeconds(now);
      if (now !== undefined) frame = requestAnimationFrame(follow);
    }
    const unwatch = watchPlayer(follow);
    return () => {
      unwatch();
      cancelAnimationFrame(frame);
    };
  }, [analysis]);
  return seconds;
}

export function Timeline({ result, analysis, selection, onSelect }: Props): VNode {
  const { words } = result;
  const stretch = useMemo(() => stretchOf(result), [result]);
  const range = useMemo(() => analysis && pitchRange(analysis), [analysis]);
  const seconds = usePlayhead(analysis);
  const word = selection && words[selection.word];
  const draw = useCallback(
    (view: View) => analysis && range && drawTimeline(view, analysis, range, result, { word, phone: selection?.phone }),
    [analysis, range, result, selection],
  );

  function pick(time: number, y: number): void {
    const holdsIt = ({ start, end }: Assessed): boolean =>
      start !== null && end !== null && start <= time && time < end;
    const index = words.findIndex(holdsIt);
    if (index < 0) return;
    const phone = y > LANES.spectrogram ? words[index].phones.findIndex(holdsIt) : -1;
    onSelect({ word: index, phone: phone < 0 ? undefined : phone });
  }

  const share = seconds === undefined ? undefined : (seconds - stretch.start) / (stretch.end - stretch.start);
  return (
    <section class="card timeline" aria-labelledby="timeline-title" aria-busy={!analysis}>
      <div class="card-head">
        <h2 id="timeline-title">Your recording</h2>
        {range && (
          <span class="hint pitch-key">
            Pitch, {range[0]} to {range[1]} Hz
          </span>
        )}
        <button
          type="button"
          class="button small"
          onClick={() => (seconds === undefined ? play(analysis, stretch) : stopPlaying())}
        >
          <Icon name={seconds === undefined ? "play" : "stop"} />
          {seconds === undefined ? "Play all" : "Stop"}
        </button>
      </div>
      <TimeCanvas
        label="Waveform and spectrogram, with the pitch line and the boundaries of words and sounds"
        stretch={stretch}
        height={LANES.bottom}
        draw={draw}
        reveal={seconds ?? word?.start ?? undefined}
        onPick={pick}
      >
        {share !== undefined && <span class="playhead" style={{ left: `${Math.min(99.8, 100 * share)}%` }} />}
      </TimeCanvas>
    </section>
  );
}
