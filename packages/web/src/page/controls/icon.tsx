import type { Tier } from "@webgop/core/result/display";
import type { VNode } from "preact";

/** Strokes on a grid of 24. */
const PATHS = {
  logo: "M4.5 10v4M9.5 4.5v15M14.5 8v8M19.5 10.5v3",
  microphone: "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21",
  stop: "M7 7h10v10H7z",
  play: "M8 5.5v13l10.5-6.5z",
  speaker: "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5zM15.5 9a4.2 4.2 0 0 1 0 6M18.2 6.3a8 8 0 0 1 0 11.4",
  upload: "M12 15V4M7.5 8.5L12 4l4.5 4.5M4.5 15v4.5h15V15",
  download: "M12 4v11M7.5 10.5L12 15l4.5-4.5M4.5 15v4.5h15V15",
  list: "M9 6.5h11M9 12h11M9 17.5h11M4.5 6.5h.01M4.5 12h.01M4.5 17.5h.01",
  next: "M5 12h14M13 6l6 6-6 6",
  back: "M19 12H5M11 6l-6 6 6 6",
  down: "M6 9.5l6 6 6-6",
  settings:
    "M4 7.5h9M17 7.5h3M4 16.5h3M11 16.5h9M13 7.5a2 2 0 1 0 4 0 2 2 0 1 0-4 0M7 16.5a2 2 0 1 0 4 0 2 2 0 1 0-4 0",
  cross: "M6 6l12 12M18 6L6 18",
  lock: "M5.5 11h13v9h-13zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11",
  alert: "M12 4L2.8 19.5h18.4zM12 10v4M12 16.9v.01",
  correct: "M5 12.5l4.5 4.5L19 7.5",
  close: "M4 14q4-8 8-2t8-2",
  mispronounced: "M12 5v8.5M12 19v.01",
  omitted: "M6 12h12",
  inserted: "M6 12h12M12 6v12",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** A tier as a shape, so that none is told by colour alone. */
export function Mark({ tier }: { tier: Tier }): VNode {
  return (
    <span class={`mark ${tier}`}>
      <Icon name={tier} />
    </span>
  );
}
