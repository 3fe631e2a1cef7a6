import { type Axis, type Chart, framed, INK, type Key, PALETTE, segment, svg, widestLabel } from "./frame.ts";
import { type Markup, markup } from "./markup.ts";

export type Point = readonly [x: number, y: number];

export interface Trace {
  /** For the legend; "" keeps it out. */
  name: string;
  points: readonly Point[];
  colour?: string;
  dashed?: boolean;
}

function colourAt(index: number): string {
  return PALETTE[index % PALETTE.length];
}

function keysOf(traces: readonly { name: string; colour?: string }[]): Key[] {
  return traces.map(({ name, colour }, i) => ({ name, colour: colour ?? colourAt(i) }));
}

function named(keys: Key[]): Key[] {
  return keys.filter(({ name }) => name);
}

/** Lines with few points get a dot at each. */
const MOST_DOTS = 30;

export function linePlot(chart: Chart, traces: readonly Trace[]): Markup {
  const keys = keysOf(traces);
  return framed(
    chart,
    traces.flatMap(({ points }) => points),
    named(keys),
    (x, y) =>
      traces.map(({ points, dashed }, i) => [
        markup`<polyline points="${points.map(([a, b]) => markup`${x(a)},${y(b)} `)}" fill="none" stroke="${keys[i].colour}" stroke-width="2" stroke-linejoin="round" stroke-dasharray="${dashed ? "5 4" : "none"}"/>`,
        points.length <= MOST_DOTS &&
          points.map(
            ([a, b]) =>
              markup`<circle cx="${x(a)}" cy="${y(b)}" r="${points.length === 1 ? 5.5 : 2.5}" fill="${keys[i].colour}"/>`,
          ),
      ]),
  );
}

export function scatterPlot(chart: Chart, traces: readonly Trace[]): Markup {
  const keys = keysOf(traces);
  const all = traces.flatMap(({ points }) => points);
  const [radius, opacity] = all.length > 1000 ? [2.2, 0.3] : all.length > 200 ? [2.6, 0.7] : [3.8, 0.7];
  return framed(chart, all, named(keys), (x, y) =>
    traces.map(
      ({ points }, i) =>
        markup`<g fill="${keys[i].colour}" fill-opacity="${opacity}">${points.map(([a, b]) => markup`<circle cx="${x(a)}" cy="${y(b)}" r="${radius}"/>`)}</g>`,
    ),
  );
}

export interface Box {
  x: number;
  /** Lower whisker, lower quartile, median, upper quartile, upper whisker. */
  levels: number[];
  tip: string;
}

/** `spacing` is the distance along x from one box to the next. */
export function boxPlot(chart: Chart, boxes: readonly Box[], spacing: number): Markup {
  const extent = boxes.flatMap((box) => box.levels.map((level): Point => [box.x, level]));
  return framed(chart, extent, [], (x, y) =>
    boxes.map((box) => {
      const [middle, half] = [x(box.x), 0.32 * (x(spacing) - x(0))];
      const [low, lower, median, upper, high] = box.levels.map(y);
      return markup`<g><title>${box.tip}</title>${segment(middle, low, middle, high, PALETTE[0])}<rect x="${middle - half}" y="${upper}" width="${2 * half}" height="${lower - upper}" fill="#cfe4f2" stroke="${PALETTE[0]}"/>${segment(middle - half, median, middle + half, median, PALETTE[0], 2.5)}</g>`;
    }),
  );
}

export interface Bars {
  name: string;
  /** One for each category; null draws nothing. */
  values: readonly (number | null)[];
  intervals?: readonly (readonly [number, number] | null)[];
  colour?: string;
}

/** Horizontal bars from zero, a group for each category, each with its value at its end. The height follows. */
export function barPlot(
  chart: { title: string; x: Omit<Axis, "log">; categories: string[]; width?: number },
  groups: readonly Bars[],
  format: (value: number) => string = (value) => value.toFixed(2),
): Markup {
  const { categories } = chart;
  const keys = keysOf(groups);
  const thickness = groups.length > 1 ? 12 : 14;
  const height = 78 + categories.length * (groups.length * thickness + 7);
  const reach = groups
    .flatMap(({ values, intervals = [] }) => [...values, ...intervals.flat()])
    .map((value) => value ?? 0);
  // The longest bar leaves room for its label.
  const extent = [0, ...reach, 1.12 * Math.max(0, ...reach)].map((value): Point => [value, 0]);
  return framed({ ...chart, height, y: { label: "", categories } }, extent, named(keys), (x, y) =>
    groups.map(({ values, intervals }, g) =>
      values.map((value, row) => {
        if (value === null) return null;
        const middle = y(row) + (g - (groups.length - 1) / 2) * thickness;
        const interval = intervals?.[row];
        return [
          markup`<rect x="${x(Math.min(0, value))}" y="${middle - thickness / 2}" width="${Math.abs(x(value) - x(0))}" height="${thickness - 1}" fill="${keys[g].colour}"/>`,
          interval && segment(x(interval[0]), middle - 0.5, x(interval[1]), middle - 0.5, INK, 1.5),
          markup`<text x="${x(Math.max(0, value, interval?.[1] ?? 0)) + 4}" y="${middle + 3.5}" font-size="11">${format(value)}</text>`,
        ];
      }),
    ),
  );
}

/** The lower triangle of a matrix of correlations: blue where positive, orange where negative. */
export function correlationPlot(
  title: string,
  names: readonly string[],
  r: readonly (readonly (number | null)[])[],
): Markup {
  const [wide, high, top] = [38, 24, 32];
  const left = 16 + widestLabel(names);
  const bottom = top + high * names.length;
  const rows = names.map((name, i) => [
    markup`<text x="${left - 7}" y="${top + high * i + 16}" text-anchor="end">${name}</text>`,
    markup`<text transform="translate(${left + wide * (i + 0.6)} ${bottom + 12}) rotate(-45)" text-anchor="end">${name}</text>`,
    r[i].slice(0, i + 1).map((value, j) => {
      const [x, y, strength] = [left + wide * j, top + high * i, (value ?? 0) ** 2];
      return markup`<g><title>${name} and ${names[j]}</title><rect x="${x}" y="${y}" width="${wide - 1}" height="${high - 1}" fill="${PALETTE[(value ?? 0) < 0 ? 1 : 0]}" fill-opacity="${(0.06 + 0.94 * strength).toFixed(2)}"/><text x="${x + wide / 2}" y="${y + 16}" text-anchor="middle" font-size="11" fill="${strength > 0.7 ? "#fff" : "#111"}">${value?.toFixed(2) ?? "-"}</text></g>`;
    }),
  ]);
  return svg(
    title,
    Math.max(left + wide * names.length + 8, 1.3 * widestLabel([title])),
    bottom + 0.72 * left + 12,
    rows,
  );
}
