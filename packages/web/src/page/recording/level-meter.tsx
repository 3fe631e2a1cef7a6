import { clamp } from "@webgop/core/math/numeric";
import type { VNode } from "preact";
import { METER_BARS, type Meter } from "./use-recorder.ts";

const FLOOR_DB = -66;
const CEILING_DB = -12;

const shareOf = (level: number): number => clamp((level - FLOOR_DB) / (CEILING_DB - FLOOR_DB), 0, 1);

/** The last few seconds of loudness, the newest on the right. */
export function LevelMeter({ meter: { levels, seconds } }: { meter: Meter }): VNode {
  const bars = Array.from({ length: METER_BARS }, (_, i) => {
    const height = 30 * shareOf(levels[levels.length - METER_BARS + i] ?? FLOOR_DB) ** 2;
    return `M${3 + 6 * i} ${(18 - height / 2).toFixed(1)}v${(height + 0.1).toFixed(1)}`;
  });
  const clock = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  return (
    <div class="level">
      <meter class="unseen" aria-label="Microphone level" value={shareOf(levels.at(-1) ?? FLOOR_DB)} />
      <svg viewBox={`0 0 ${6 * METER_BARS} 36`} preserveAspectRatio="xMaxYMid slice" aria-hidden="true">
        <path d={bars.join("")} />
      </svg>
      <span>{levels.length > 0 ? clock : "Starting…"}</span>
    </div>
  );
}
