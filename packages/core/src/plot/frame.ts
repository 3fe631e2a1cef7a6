import { type Content, type Markup, markup } from "./markup.ts";

/** The first seven are Okabe and Ito's, which stay apart for colour-blind readers. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#7a5195"];
export const INK = "#30363d";
const GRID = "#e6e9ed";
/** About the width of a character of the 12-pixel labels. */
export const CHARACTER = 6.6;
const LEGEND_ROW = 18;

export interface Axis {
  label: string;
  /** The default takes in the data, out to round numbers. */
  range?: [number, number];
  /** Values must be positive. */
  log?: boolean;
  /** Puts these at 0, 1, 2 ... in place of numbers. */
  categories?: string[];
  /** Draws no ticks, where the units mean nothing. */
  bare?: boolean;
}

export interface Key {
  name: string;
  colour: string;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  width?: number;
  /** Not counting the legend. */
  height?: number;
}

/** From data to pixels. */
export type Scale = (value: number) => number;

interface Ruler {
  /** From 0 to 1 along the axis. */
  share: Scale;
  ticks: { value: number; text: string }[];
}

function tickText(value: number): string {
  return String(Number(value.toPrecision(12)));
}

function rulerOf(axis: Axis, data: readonly number[]): Ruler {
  const { categories } = axis;
  if (categories) {
    return {
      share: (value) => (value + 0.5) / categories.length,
      ticks: categories.map((text, value) => ({ value, text })),
    };
  }
  const warp = axis.log ? Math.log10 : (value: number): number => value;
  const values = (axis.range ?? data).map(warp).filter(Number.isFinite);
  let low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  let high = values.reduce((a, b) => Math.max(a, b), low);
  if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [low - 1 - Math.abs(low) / 10, high + 1 + Math.abs(high) / 10];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const round = decade * ([1, 2, 5].find((times) => (high - low) / (times * decade) <= 6.5) ?? 10);
  const step = axis.log ? Math.ceil(round) : round;
  if (!axis.range && !axis.bare)
    [low, high] = [Math.floor(low / step + 1e-9) * step, Math.ceil(high / step - 1e-9) * step];
  const ticks: Ruler["ticks"] = [];
  for (let i = Math.ceil(low / step - 1e-9); !axis.bare && i <= high / step + 1e-9; i++) {
    const value = axis.log ? 10 ** (i * step) : i * step;
    ticks.push({ value, text: tickText(value) });
  }
  return { share: (value) => (warp(value) - low) / (high - low), ticks };
}

/** A whole SVG image, which stands alone as a file or sits in a page. */
export function svg(title: string, width: number, height: number, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${title}" font-family="system-ui, sans-serif" font-size="12" fill="${INK}"><rect width="100%" height="100%" fill="#fff"/><text x="8" y="18" font-size="14" font-weight="600">${title}</text>${content}</svg>`;
}

export function segment(x1: number, y1: number, x2: number, y2: number, colour: string, width = 1): Markup {
  return markup`<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}" stroke-width="${width}"/>`;
}

export function widestLabel(labels: readonly string[]): number {
  return CHARACTER * labels.reduce((most, label) => Math.max(most, label.length), 0);
}

function legend(keys: readonly Key[], left: number, top: number, right: number): { marks: Markup[]; height: number } {
  let [x, y] = [left, top];
  const marks = keys.map(({ name, colour }) => {
    const width = 28 + widestLabel([name]);
    if (x > left && x + width > right) [x, y] = [left, y + LEGEND_ROW];
    x += width;
    return markup`<circle cx="${x - width + 5}" cy="${y + 6}" r="5" fill="${colour}"/><text x="${x - width + 14}" y="${y + 10}">${name}</text>`;
  });
  return { marks, height: keys.length > 0 ? y - top + LEGEND_ROW + 2 : 0 };
}

/** Title, grid, axes and legend around what `draw` gives. `extent` is the data that the axes must take in. */
export function framed(
  chart: Chart,
  extent: readonly (readonly [x: number, y: number])[],
  keys: readonly Key[],
  draw: (x: Scale, y: Scale) => Content,
): Markup {
  const { width = 480, height = 340 } = chart;
  const across = rulerOf(
    chart.x,
    extent.map(([x]) => x),
  );
  const up = rulerOf(
    chart.y,
    extent.map(([, y]) => y),
  );
  const left = (chart.y.label ? 34 : 16) + widestLabel(up.ticks.map(({ text }) => text));
  const [right, top, bottom] = [width - 18, 34, height - (chart.x.bare ? 26 : 44)];
  const x: Scale = (value) => left + across.share(value) * (right - left);
  // Categories read downwards.
  const y: Scale = (value) => bottom - (chart.y.categories ? 1 - up.share(value) : up.share(value)) * (bottom - top);
  const key = legend(keys, left, height, width);
  return svg(chart.title, width, height + key.height, [
    across.ticks.map(({ value, text }) => [
      !chart.x.categories && segment(x(value), top, x(value), bottom, GRID),
      markup`<text x="${x(value)}" y="${bottom + 17}" text-anchor="middle">${text}</text>`,
    ]),
    up.ticks.map(({ value, text }) => [
      !chart.y.categories && segment(left, y(value), right, y(value), GRID),
      markup`<text x="${left - 7}" y="${y(value) + 4}" text-anchor="end">${text}</text>`,
    ]),
    markup`<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#9aa3ad"/>`,
    markup`<text x="${(left + right) / 2}" y="${height - 8}" text-anchor="middle">${chart.x.label}</text>`,
    markup`<text transform="translate(16 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${chart.y.label}</text>`,
    draw(x, y),
    key.marks,
  ]);
}
