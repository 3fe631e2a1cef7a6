/** The pictures of a recording: waveform, spectrogram, pitch, tiers and posteriors. Sizes are CSS pixels. */
import { clamp } from "@webgop/core/math/numeric";
import { tierOf } from "@webgop/core/result/display";
import type { Assessed, PhoneResult, Posteriorgram, Result, SetAside, WordResult } from "@webgop/core/result/result";
import type { Analysis } from "../../scoring/analysis.ts";
import { heightOf } from "../../scoring/mel-axis.ts";
import type { View } from "./time-canvas.tsx";

export const LANES = { words: 0, wave: 30, spectrogram: 86, phones: 214, axis: 244, bottom: 264 };
export const POSTERIOR_ROW = 13;
export const POSTERIOR_TOP = 30;

const labelOfWord = ({ text }: WordResult): string => text || "extra";

type Timed<T> = T & { start: number; end: number };

function inSight<T extends Assessed>(parts: T[], view: View): Timed<T>[] {
  return parts.filter(
    (part): part is Timed<T> =>
      part.start !== null && part.end !== null && part.end > view.start && part.start < view.end,
  );
}

/** Frames `start + i · step` that are in sight, as a first and a count. */
function framesInSight(view: View, start: number, step: number, frames: number): [number, number] {
  const first = clamp(Math.floor((view.start - start) / step) - 1, 0, frames);
  return [first, clamp(Math.ceil((view.end - start) / step) + 2, first, frames) - first];
}

/** An image in the style sheet's heat colours, from values of 0 to 1. */
function heatImage(
  view: View,
  columns: number,
  rows: number,
  valueAt: (x: number, y: number) => number,
): OffscreenCanvas {
  const ramp = new OffscreenCanvas(256, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  const gradient = ramp.createLinearGradient(0, 0, 256, 0);
  const stops = view.colour("heat").split(/\s+/);
  for (const [i, stop] of stops.entries()) gradient.addColorStop(i / (stops.length - 1), stop);
  ramp.fillStyle = gradient;
  ramp.fillRect(0, 0, 256, 1);
  const colours = new Uint32Array(ramp.getImageData(0, 0, 256, 1).data.buffer);
  const image = new ImageData(Math.max(1, columns), rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) pixels[y * columns + x] = colours[Math.round(255 * valueAt(x, y))];
  }
  const canvas = new OffscreenCanvas(image.width, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function drawWave({ context, width, start, end, colour }: View, { samples, sampleRate, peak }: Analysis): void {
  const half = (LANES.spectrogram - LANES.wave) / 2;
  const perPixel = ((end - start) * sampleRate) / width;
  context.fillStyle = colour("wave");
  for (let x = 0; x < width; x++) {
    const from = Math.floor(start * sampleRate + x * perPixel);
    let [low, high] = [0, 0];
    for (let i = Math.max(0, from); i < Math.min(samples.length, from + perPixel); i++) {
      low = Math.min(low, samples[i]);
      high = Math.max(high, samples[i]);
    }
    const scale = (half - 4) / peak;
    context.fillRect(x, LANES.wave + half - high * scale - 0.5, 1, (high - low) * scale + 1);
  }
}

function drawSpectrogram(view: View, { spectrogram: { levels, bands, start, step } }: Analysis): void {
  const [first, count] = framesInSight(view, start, step, levels.length / bands);
  const image = heatImage(view, count, bands, (x, y) => (levels[(first + x + 1) * bands - 1 - y] / 255) ** 1.3);
  const left = view.xOf(start + (first - 0.5) * step);
  const right = view.xOf(start + (first + count - 0.5) * step);
  view.context.drawImage(image, left, LANES.spectrogram, right - left, LANES.phones - LANES.spectrogram);
}

/** The hertz at the foot and the top of the pitch line's own scale, which is fitted to the voice. */
export function pitchRange({ pitch }: Analysis): [number, number] {
  const voiced = pitch.filter((hertz) => hertz > 0).sort();
  const quantile = (share: number): number => voiced[Math.floor(share * voiced.length)] ?? 150;
  return [10 * Math.floor(quantile(0.03) / 14), 10 * Math.ceil(quantile(0.97) / 7.5)];
}

function drawPitch(view: View, { pitch, spectrogram: { start, step } }: Analysis, [low, high]: [number, number]): void {
  const { context, xOf, colour } = view;
  const [first, count] = framesInSight(view, start, step, pitch.length);
  const line = new Path2D();
  for (let i = first; i < first + count; i++) {
    if (pitch[i] < low || pitch[i] > high) continue;
    const y = LANES.phones - (Math.log(pitch[i] / low) / Math.log(high / low)) * (LANES.phones - LANES.spectrogram);
    const joined = i > first && Math.abs(Math.log2(pitch[i - 1] / pitch[i])) < 0.25;
    line[joined ? "lineTo" : "moveTo"](xOf(start + i * step), y);
  }
  Object.assign(context, { lineJoin: "round", lineCap: "round", strokeStyle: colour("card"), lineWidth: 4.5 });
  context.stroke(line);
  Object.assign(context, { strokeStyle: colour("pitch"), lineWidth: 2.25 });
  context.stroke(line);
}

/** A row of labelled cells. A flagged one is filled, and bold. */
function drawTier<T extends WordResult | PhoneResult>(
  view: View,
  parts: T[],
  top: number,
  labelOf: (part: T) => string,
  selected?: T,
): void {
  const { context, xOf, colour, font } = view;
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
  for (const part of inSight(parts, view)) {
    const [left, width] = [xOf(part.start) + 0.75, xOf(part.end) - xOf(part.start) - 1.5];
    const flagged = ["mispronounced", "close"].includes(tierOf(part));
    context.beginPath();
    context.roundRect(left, top + 4, width, 23, 5);
    context.fillStyle = colour(flagged ? "flag" : "sunken");
    context.fill();
    context.strokeStyle = colour("accent");
    if (part === selected) context.stroke();
    context.font = font(12, flagged ? 700 : 500);
    context.fillStyle = colour(flagged ? "on-flag" : part.verdict === "inserted" ? "muted" : "ink");
    context.fillText(labelOf(part), left + width / 2, top + 16, Math.max(width, 5));
  }
}

/** Fades what took no part in the scores, and says so in the middle of the part that is in sight. */
function veil(view: View, asides: SetAside[]): void {
  const { context, xOf, colour, font } = view;
  Object.assign(context, { font: font(12, 600), textAlign: "center", textBaseline: "middle" });
  for (const { start, end } of asides) {
    const [left, right] = [xOf(Math.max(start, view.start)), xOf(Math.min(end, view.end))];
    if (right <= left) continue;
    Object.assign(context, { fillStyle: colour("card"), globalAlpha: 0.8 });
    context.fillRect(left, LANES.wave, right - left, LANES.phones - LANES.wave);
    Object.assign(context, { fillStyle: colour("ink"), globalAlpha: 1 });
    if (right - left > 80) context.fillText("not scored", (left + right) / 2, (LANES.wave + LANES.phones) / 2);
  }
}

function drawFrequencies({ context, colour, font }: View): void {
  Object.assign(context, { font: font(10), textAlign: "left", textBaseline: "middle", lineWidth: 3 });
  Object.assign(context, { strokeStyle: colour("card"), fillStyle: colour("ink") });
  for (const kilohertz of [0.5, 1, 2, 4]) {
    const y = Math.round(LANES.phones - heightOf(1000 * kilohertz) * (LANES.phones - LANES.spectrogram));
    context.fillRect(0, y, 4, 1);
    context.strokeText(`${kilohertz} kHz`, 6, y);
    context.fillText(`${kilohertz} kHz`, 6, y);
  }
}

function drawAxis({ context, start, end, xOf, colour, font }: View): void {
  Object.assign(context, { fillStyle: colour("muted"), font: font(11, 400), textAlign: "left" });
  for (let tick = Math.floor(2 * Math.max(start, 0.5)) / 2; tick < end; tick += 0.5) {
    context.fillRect(Math.round(xOf(tick)), LANES.axis + 4, 1, 12);
    context.fillText(`${tick} s`, xOf(tick) + 5, LANES.axis + 11);
  }
}

export function drawTimeline(
  view: View,
  analysis: Analysis,
  range: [number, number],
  { words, setAside = [] }: Result,
  selected: { word?: WordResult; phone?: number },
): void {
  const { context, xOf, colour } = view;
  const phones = inSight(words, view).flatMap((word) => word.phones);
  const phone = selected.phone === undefined ? undefined : selected.word?.phones[selected.phone];
  context.fillStyle = colour("accent-soft");
  for (const { start, end } of inSight<Assessed>([phone ?? selected.word ?? []].flat(), view)) {
    context.fillRect(xOf(start), LANES.wave, xOf(end) - xOf(start), LANES.spectrogram - LANES.wave);
  }
  drawWave(view, analysis);
  drawSpectrogram(view, analysis);
  context.fillStyle = colour("boundary");
  for (const edge of new Set(inSight(phones, view).flatMap(({ start, end }) => [start, end]))) {
    context.fillRect(Math.round(xOf(edge)), LANES.wave, 1, LANES.phones - LANES.wave);
  }
  drawPitch(view, analysis, range);
  veil(view, setAside);
  drawFrequencies(view);
  drawTier(view, words, LANES.words, labelOfWord, selected.word);
  drawTier(view, phones, LANES.phones, ({ ipa }) => ipa, phone);
  drawAxis(view);
}

/** A row for each phone of the model, with a box where the text expected it. */
export function drawPosteriors(view: View, { phones, start, step, frames }: Posteriorgram, words: WordResult[]): void {
  const { context, xOf, colour } = view;
  const [first, count] = framesInSight(view, start, step, frames.length);
  const image = heatImage(view, count, phones.length, (x, y) => Math.sqrt(frames[first + x][y]));
  const left = xOf(start + first * step);
  context.imageSmoothingEnabled = false;
  context.drawImage(
    image,
    left,
    POSTERIOR_TOP,
    xOf(start + (first + count) * step) - left,
    phones.length * POSTERIOR_ROW,
  );
  const expected = inSight(words, view).flatMap((word) => inSight(word.phones, view));
  Object.assign(context, { strokeStyle: colour("pitch"), lineWidth: 1.25 });
  for (const phone of expected) {
    const top = POSTERIOR_TOP + phones.indexOf(phone.phone) * POSTERIOR_ROW;
    context.strokeRect(xOf(phone.start), top, xOf(phone.end) - xOf(phone.start), POSTERIOR_ROW);
  }
  drawTier(view, words, 0, labelOfWord);
}
