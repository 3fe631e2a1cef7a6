import { average, quantile } from "../../math/numeric.ts";
import { Random } from "../../math/random.ts";
import { PALETTE } from "../../plot/frame.ts";
import type { Markup } from "../../plot/markup.ts";
import { barPlot, boxPlot, linePlot, type Point, scatterPlot, type Trace } from "../../plot/plots.ts";
import { Cohort, type Correlation } from "../cohort.ts";
import { detectionTask, type Evaluation } from "../evaluation.ts";
import { TOP } from "../labels.ts";
import type { SampledPhone } from "../rated-corpus.ts";
import { type CorpusSeries, isPresent, type Series } from "../series.ts";
import { operatingPoints } from "../statistics.ts";
import { figure, whole } from "./tables.ts";
import { tsne } from "./tsne.ts";

const MOST_POINTS = 2000;
const CURVE_POINTS = 200;
const MOST_CURVES = 5;
/** A phone needs this many mispronunciations before its own figures mean much. */
export const FEWEST_ERRORS = 5;
const FEWEST_EMBEDDED = 10;
const ALARM = "#c1121f";
const UNIT: [number, number] = [0, 1];
const THIRD = { width: 350, height: 300 };
const HALF = { width: 535, height: 400 };
const SCORE = { label: "Score", range: [0, 100] as [number, number] };

function presentItems(series: Series): number[] {
  return [...series.values.keys()].filter((item) => isPresent(series, item));
}

function titled(name: string, correlation: Correlation | undefined): string {
  return `${name}, r = ${figure(correlation?.r, 2)}`;
}

function boxes(title: string, series: Series, top: number): Markup {
  const step = top / 10;
  const bins = Array.from({ length: 11 }, (): number[] => []);
  for (const item of presentItems(series)) bins[Math.round(series.ratings[item] / step)].push(series.values[item]);
  const drawn = bins.flatMap((values, bin) => {
    if (values.length === 0) return [];
    const sorted = Float64Array.from(values).sort();
    const levels = [0.05, 0.25, 0.5, 0.75, 0.95].map((share) => quantile(sorted, share));
    return { x: bin * step, levels, tip: `${whole(values.length)} rated ${figure(bin * step, 1)}` };
  });
  return boxPlot(
    { ...THIRD, title, x: { label: "Rating", range: [-0.6 * step, top + 0.6 * step] }, y: SCORE },
    drawn,
    step,
  );
}

/** Score against rating, at each level that has both. */
export function agreementPlots(evaluation: Evaluation, { scores, utterances }: CorpusSeries): Markup[] {
  const random = new Random(1);
  const scatter = (title: string, label: string, points: Point[]): Markup =>
    scatterPlot({ ...THIRD, title, x: { label, range: [-0.5, 10.5] }, y: SCORE }, [
      { name: "", points: random.shuffled(points).slice(0, MOST_POINTS) },
    ]);
  const plots: Markup[] = [];
  if (evaluation.scores.phone) plots.push(boxes(titled("Phones", evaluation.scores.phone), scores.phone, TOP.phone));
  for (const [name, series] of Object.entries(scores.word).slice(0, 1)) {
    plots.push(boxes(titled(`Words: ${name}`, evaluation.scores.word[name]), series, TOP.word));
  }
  for (const [name, series] of Object.entries(scores.utterance)
    .filter(([name]) => name !== "completeness")
    .slice(0, 4)) {
    if (name === "accuracy" && "overall" in scores.utterance) continue;
    // Whole-number ratings would hide each other.
    const jitter = presentItems(series).every((item) => Number.isInteger(series.ratings[item])) ? 0.3 : 0;
    const points = presentItems(series).map(
      (item): Point => [series.ratings[item] + random.uniform(-jitter, jitter), series.values[item]],
    );
    plots.push(
      scatter(
        titled(`Utterances: ${name}`, evaluation.scores.utterance[name]),
        jitter ? "Rating (jittered)" : "Rating",
        points,
      ),
    );
  }
  for (const [name, correlation] of Object.entries(evaluation.scores.speaker).slice(0, 1)) {
    const { values, ratings } = new Cohort(utterances, () => true, 1).speakerMeans(scores.speaker[name]);
    const points = values.map((value, s): Point => [ratings[s], value]).filter(([rating]) => !Number.isNaN(rating));
    plots.push(scatter(titled(`Speakers: ${name}`, correlation), "Mean rating", points));
  }
  return plots;
}

function curve(name: string, series: Series, sign: number): Trace {
  const points: Point[] = [];
  for (const { recall, precision } of operatingPoints(...detectionTask(series, presentItems(series), sign))) {
    if (recall >= (points.at(-1)?.[0] ?? 0) + 1 / CURVE_POINTS) points.push([recall, precision]);
  }
  return { name, points };
}

/** Precision against recall for the phone score and the best methods, and the methods' ranking. */
export function detectionPlots({ verdicts, methods }: Evaluation, series: CorpusSeries): Markup[] {
  if (!verdicts?.mispronounced) return [];
  const f1 = (name: string): number => methods[name].best?.f1 ?? 0;
  const ranked = series.methods.toSorted((a, b) => f1(b.name) - f1(a.name));
  const curves = ranked
    .flatMap(({ name, sign, levels }) => (levels.phone ? { name, sign, phone: levels.phone } : []))
    .slice(0, MOST_CURVES);
  const traces: Trace[] = [
    ...curves.map(({ name, sign, phone }) => curve(name, phone, sign)),
    { ...curve("phone score", series.scores.phone, 1), colour: "#222222" },
    { name: "verdicts", points: [[verdicts.recall, verdicts.precision]], colour: ALARM },
  ];
  const axes = { x: { label: "Recall", range: UNIT }, y: { label: "Precision", range: UNIT } };
  const plots = [
    linePlot({ ...HALF, height: 440, title: "Precision and recall of mispronounced phones", ...axes }, traces),
  ];
  const byPhone = Object.entries(methods).flatMap(([name, { phone }]) => (phone ? { name, ...phone } : []));
  if (byPhone.length < 2) return plots;
  byPhone.sort((a, b) => (b.r ?? 0) - (a.r ?? 0));
  const chart = {
    title: "GOP methods at phone level",
    x: { label: "Correlation, with its 95% interval" },
    width: HALF.width,
  };
  const bars = {
    name: "",
    values: byPhone.map(({ r }) => r),
    intervals: byPhone.map(({ interval }) => interval),
    colour: PALETTE[5],
  };
  return [...plots, barPlot({ ...chart, categories: byPhone.map(({ name }) => name) }, [bars])];
}

/** Correlation and F1 for each phone, best first, in up to three columns. */
export function phonePlots({ phones }: Evaluation): Markup[] {
  const shown = phones
    .filter(({ mispronounced }) => mispronounced >= FEWEST_ERRORS)
    .sort((a, b) => (b.r ?? 0) - (a.r ?? 0));
  const rows = Math.max(8, Math.ceil(shown.length / 3));
  const range: [number, number] = [Math.min(0, ...shown.map(({ r }) => r ?? 0)), 1.1];
  return Array.from({ length: Math.ceil(shown.length / rows) }, (_, column) => {
    const part = shown.slice(column * rows, (column + 1) * rows);
    const categories = part.map(({ phone, mispronounced }) => `${phone} (${whole(mispronounced)})`);
    const title = `Phones ${column * rows + 1} to ${column * rows + part.length} of ${shown.length}`;
    return barPlot({ title, x: { label: "", range }, categories, width: THIRD.width }, [
      { name: "correlation", values: part.map(({ r }) => r) },
      { name: "F1", values: part.map(({ f1 }) => f1), colour: PALETTE[4] },
    ]);
  });
}

function standardised(vectors: (readonly number[])[]): number[][] {
  const columns = vectors[0].map((_, k) => {
    const centre = average(vectors.map((vector) => vector[k]));
    return { centre, deviation: Math.sqrt(average(vectors.map((vector) => (vector[k] - centre) ** 2))) || 1 };
  });
  return vectors.map((vector) => vector.map((value, k) => (value - columns[k].centre) / columns[k].deviation));
}

/** t-SNE of sampled phones, coloured by rating and by phone. `source` says what it is a view of. */
export function featurePlots(sample: SampledPhone[]): { source: string; plots: Markup[] } | undefined {
  const hasFeatures = sample.some(({ features }) => features);
  const vectorOf = (phone: SampledPhone): readonly number[] => (hasFeatures ? (phone.features ?? []) : phone.values);
  const width = Math.max(0, ...sample.map((phone) => vectorOf(phone).length));
  const phones = sample.filter((phone) => vectorOf(phone).filter(Number.isFinite).length === width);
  if (width < 2 || phones.length < FEWEST_EMBEDDED) return undefined;
  const points = tsne(standardised(phones.map(vectorOf)), 1);
  const where = (name: string, test: (phone: SampledPhone) => boolean, colour?: string): Trace => {
    return { name, colour, points: points.filter((_, i) => test(phones[i])) };
  };
  const count = (symbol: string): number => phones.filter((phone) => phone.symbol === symbol).length;
  const common = [...new Set(phones.map(({ symbol }) => symbol))]
    .sort((a, b) => count(b) - count(a))
    .slice(0, PALETTE.length);
  const axes = { ...HALF, x: { label: "", bare: true }, y: { label: "", bare: true } };
  const byRating = [2, 1, 0].map((rating, i) =>
    where(`rated about ${rating}`, (phone) => Math.round(phone.rating) === rating, [PALETTE[0], "#f0c23b", ALARM][i]),
  );
  const byPhone = [
    where("others", ({ symbol }) => !common.includes(symbol), "#d5d9de"),
    ...common.map((name, i) => where(name, ({ symbol }) => symbol === name, PALETTE[i])),
  ];
  return {
    source: `${whole(phones.length)} phones' ${hasFeatures ? "LPP + LPR vectors" : `values under ${width} methods`}`,
    plots: [
      scatterPlot({ ...axes, title: "By rating" }, byRating),
      scatterPlot({ ...axes, title: "By phone" }, byPhone),
    ],
  };
}
