import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { noAdapter, openGpu } from "../../../kernels/test/webgpu-adapter.ts";
import { phoneClasses } from "../../src/gop/witt-class.ts";
import { Random } from "../../src/math/random.ts";
import { accumulate, reestimate, UPDATES } from "../../src/train/max-f1/baum-welch.ts";
import { detectionAt, smoothF1 } from "../../src/train/max-f1/criterion.ts";
import { smoothF1Gradient } from "../../src/train/max-f1/scorer-loss.ts";
import { searchThresholds } from "../../src/train/max-f1/thresholds.ts";
import { gradientOf, hear, MAX_F1_DEFAULTS, trainDetector } from "../../src/train/max-f1/trainer.ts";
import { STAYS, tinyModel, word } from "../tiny-model.ts";

const wasm = await createWasmBackend({ threads: 1 });
afterAll(() => wasm.dispose());

// Three consonants of two states, each state with two Gaussians in two dimensions.
const model = tinyModel();
model.phones[1] = { symbol: "K", ipa: "k", kind: "consonant" };
const CENTRES = [null, [0, 2], [2, 0], [-2, -1]];
const drawn = new Random(1);
const gmm = {
  kind: "gmm",
  dimension: 2,
  offsets: Int32Array.from({ length: 9 }, (_, pdf) => 2 * pdf),
  logWeights: Float32Array.from({ length: 16 }, (_, g) => Math.log(g % 2 ? 0.3 : 0.7)),
  means: Float32Array.from({ length: 32 }, (_, i) => (CENTRES[i >> 3]?.[i % 2] ?? 0) + drawn.normal()),
  variances: Float32Array.from({ length: 32 }, () => drawn.uniform(1, 3)),
};
const mixtures = { gmm, pdfOffsets: model.pdfOffsets };

/** Words of three phones and of one, in turn. A wrong phone is said part of the way to another. */
function segmentSet(count, seed) {
  const random = new Random(seed);
  const [, rivals] = phoneClasses(model.phones);
  const segments = Array.from({ length: count }, (_, s) => {
    const [phone, other] = random.shuffled(rivals);
    const wrong = random.chance(0.25);
    const rows = 2 + random.integer(5);
    const centre = CENTRES[phone].map((own, d) => (wrong ? (own + CENTRES[other][d]) / 2 : own));
    const data = Float32Array.from({ length: 2 * rows }, (_, i) => centre[i % 2] + random.normal());
    return {
      phone,
      wrong,
      position: "BIES"[s % 4],
      features: { rows, cols: 2, data },
      rivals,
      hmmOf: (q) => model.hmms[q],
    };
  });
  return { segments, omitted: [{ phone: 1, wrong: true, value: -Infinity }] };
}

/** Huang eq. 3 and 11 in float64, summing over every path. */
function objective({ means, variances }, { segments }, thresholds, wordShare = 0) {
  const emit = (pdf, x) =>
    [2 * pdf, 2 * pdf + 1].reduce((total, g) => {
      const along = (d) =>
        Math.exp(-((x[d] - means[2 * g + d]) ** 2) / (2 * variances[2 * g + d])) /
        Math.sqrt(2 * Math.PI * variances[2 * g + d]);
      return total + Math.exp(gmm.logWeights[g]) * along(0) * along(1);
    }, 0);
  const likelihood = (q, { rows, data }) => {
    const [a, b] = STAYS[q];
    let total = 0;
    for (let turn = 1; turn < rows; turn++) {
      let path = a ** (turn - 1) * (1 - a) * b ** (rows - turn - 1) * (1 - b);
      for (let t = 0; t < rows; t++) path *= emit(2 * q + Number(t >= turn), data.subarray(2 * t));
      total += path;
    }
    return total;
  };
  const measures = segments.map(({ phone, features }) => {
    const scaled = [1, 2, 3].map((q) => likelihood(q, features) ** 0.1);
    return Math.log((scaled[0] + scaled[1] + scaled[2]) / scaled[phone - 1]) / features.rows;
  });
  let [both, detected, marked] = [1, 1, 1];
  for (const [s, { phone, wrong }] of segments.entries()) {
    const first = s - (s % 4);
    const word = s % 4 === 3 ? measures[s] : (measures[first] + measures[first + 1] + measures[first + 2]) / 3;
    const d = (1 - wordShare) * measures[s] + wordShare * word + thresholds[phone];
    const flag = 1 / (1 + Math.exp(-10 * d));
    [both, detected, marked] = [both + flag * wrong, detected + flag, marked + wrong];
  }
  return (2 * both) / (detected + marked);
}

const THRESHOLDS = [0, -0.15, -0.2, -0.25];

async function statisticsOf(backend, set, wordShare = 0) {
  const heard = await hear(backend, mixtures, set);
  const { logPosteriors } = heard;
  const { f1 } = smoothF1(heard.trials(wordShare), THRESHOLDS, 10);
  const gradient = gradientOf(heard, set, { wordShare, thresholds: THRESHOLDS }, 10);
  return { f1, ...(await accumulate(backend, mixtures, set.segments, logPosteriors, gradient, 0)) };
}

async function checkGradient(backend, wordShare = 0) {
  const set = segmentSet(40, 2);
  const { f1, numerator, denominator } = await statisticsOf(backend, set, wordShare);
  expect(f1).toBeCloseTo(objective(gmm, set, THRESHOLDS, wordShare), 5);
  const difference = (part, i) => {
    const at = (step) =>
      objective({ ...gmm, [part]: Array.from(gmm[part]).with(i, gmm[part][i] + step) }, set, THRESHOLDS, wordShare);
    return (at(1e-5) - at(-1e-5)) / 2e-5;
  };
  let largest = 0;
  for (let i = 0; i < 32; i++) {
    const [x, xx, count] = [i % 2, 2 + (i % 2), 4].map(
      (col) => numerator[5 * (i >> 1) + col] - denominator[5 * (i >> 1) + col],
    );
    const [mean, variance] = [gmm.means[i], gmm.variances[i]];
    const squares = xx - 2 * mean * x + mean * mean * count;
    expect((x - mean * count) / variance).toBeCloseTo(difference("means", i), 6);
    expect((squares / variance - count) / (2 * variance)).toBeCloseTo(difference("variances", i), 6);
    largest = Math.max(largest, Math.abs(difference("means", i)));
  }
  expect(largest).toBeGreaterThan(1e-3);
}

describe("the statistics give the gradient of the smooth F1, by finite differences", () => {
  test("on WebAssembly", () => checkGradient(wasm));
  test("with phones judged partly by their words", () => checkGradient(wasm, 0.5));
  test("in batches of a few frames", () =>
    checkGradient({ maxElements: 2 ** 20, batchFrames: 5, scope: () => wasm.scope() }));
  test.skipIf(noAdapter)("on WebGPU", async () => {
    const gpu = await openGpu();
    await checkGradient(gpu).finally(() => gpu.dispose());
  });
});

describe("training", () => {
  const [training, heldOut] = [segmentSet(600, 3), segmentSet(400, 4)];
  const options = { ...MAX_F1_DEFAULTS, iterations: 8, patience: 100 };

  test.each([
    ["none", "paper"],
    ["smooth", "damped"],
  ])("raises the objective at every iteration (search %s, update %s)", async (search, update) => {
    const { history, best } = await trainDetector(wasm, mixtures, training, undefined, { ...options, search, update });
    const values = history.map((each) => each.training.objective);
    expect(values).toHaveLength(9);
    for (let i = 1; i < values.length; i++) expect(values[i]).toBeGreaterThan(values[i - 1]);
    expect(objective(best.gmm, training, best.thresholds, best.wordShare)).toBeCloseTo(values[8], 4);
  });

  test("raises F1 on other speakers, and keeps the iteration that is best for them", async () => {
    const { history, best } = await trainDetector(wasm, mixtures, training, heldOut, options);
    const values = history.map((each) => each.heldOut.f1);
    expect(best.iteration).toBe(values.indexOf(Math.max(...values)));
    expect(values[best.iteration]).toBeGreaterThan(values[0] + 0.05);
  });

  test("phones are judged by their words only if the raters do so", async () => {
    const { segments } = training;
    const byWord = segments.map((segment, s) => ({
      ...segment,
      wrong: s % 4 < 3 && segments.slice(s - (s % 4), s - (s % 4) + 3).some(({ wrong }) => wrong),
    }));
    const shareOf = async (some) =>
      (await trainDetector(wasm, mixtures, { segments: some, omitted: [] }, undefined, { ...options, iterations: 0 }))
        .best.wordShare;
    expect(await shareOf(segments)).toBeLessThan(0.5);
    expect(await shareOf(byWord)).toBeGreaterThanOrEqual(0.5);
  });

  test("stops when the held-out speakers gain nothing", async () => {
    const spotless = { segments: heldOut.segments.filter(({ wrong }) => !wrong), omitted: [] };
    const { history, best } = await trainDetector(wasm, mixtures, training, spotless, { ...options, patience: 3 });
    expect([history.length, best.iteration, best.gmm]).toEqual([4, 0, gmm]);
  });

  test("resumes to the result of an unbroken run", async () => {
    const states = [];
    const onIteration = (state) => void states.push(structuredClone(state));
    const whole = await trainDetector(wasm, mixtures, training, heldOut, options, { onIteration });
    expect(await trainDetector(wasm, mixtures, training, heldOut, options, { resume: states[3] })).toEqual(whole);
  });

  test("variances stay positive with no smoothing, and unused Gaussians stay put", async () => {
    const statistics = await statisticsOf(wasm, segmentSet(6, 5));
    const { means, variances } = reestimate(gmm, statistics, { ...UPDATES.paper, constant: 0 });
    expect([...means].every(Number.isFinite) && variances.every((variance) => variance > 0)).toBe(true);
    expect(means.subarray(0, 8)).toEqual(gmm.means.subarray(0, 8));
  });
});

describe("thresholds", () => {
  const trial = fc.record({
    phone: fc.nat(2),
    wrong: fc.boolean(),
    value: fc.oneof(fc.integer({ min: -3, max: 0 }), fc.constant(-Infinity)),
  });
  const options = { search: "true", theta: 4, fewestMistakes: 1 };

  test("the search on true F1 finds the best of all combinations", () => {
    const cuts = [-3.5, -2.5, -1.5, -0.5, 0.5];
    const oneWrongEach = [0, 1, 2].map((phone) => ({ phone, wrong: true, value: -1 }));
    const holds = (some) => {
      const trials = [...some, ...oneWrongEach];
      const f1 = (thresholds) => detectionAt(trials, thresholds).f1;
      const { values, shared } = searchThresholds(trials, 3, options);
      expect(f1(values)).toBeCloseTo(
        Math.max(...cuts.flatMap((a) => cuts.flatMap((b) => cuts.map((c) => f1([a, b, c]))))),
        9,
      );
      expect(f1([shared, shared, shared])).toBeCloseTo(Math.max(...cuts.map((cut) => f1([cut, cut, cut]))), 9);
    };
    fc.assert(fc.property(fc.array(trial, { maxLength: 40, size: "max" }), holds), { seed: 1, numRuns: 60 });
  });

  const random = new Random(6);
  const shifted = Array.from({ length: 900 }, (_, i) => {
    const [phone, wrong] = [i < 20 ? 2 : i % 2, random.chance(0.2)];
    return { phone, wrong, value: phone + random.normal() / 2 - 1.5 * wrong };
  });

  test("no nearby threshold has a much better smooth F1 than the search's", () => {
    const { values } = searchThresholds(shifted, 3, { ...options, search: "smooth" });
    const found = smoothF1(shifted, values, 4).f1;
    for (const phone of [0, 1, 2]) {
      for (let step = -1; step <= 1; step += 0.05) {
        expect(smoothF1(shifted, values.with(phone, values[phone] + step), 4).f1).toBeLessThan(found + 2e-3);
      }
    }
  });

  test("a phone that is often flagged and always forgiven can have a threshold of its own", () => {
    const forgiven = shifted.map((each) =>
      each.phone === 1 ? { ...each, wrong: false, value: each.value - 1 } : each,
    );
    const flagged = (more) => {
      const { values } = searchThresholds(forgiven, 3, { ...options, ...more });
      return forgiven.filter(({ phone, value }) => phone === 1 && value < values[1]).length;
    };
    expect(flagged({})).toBeGreaterThan(20);
    expect(flagged({ fewestFlagged: 20 })).toBe(0);
  });

  test.each(["true", "smooth"])("rare and unseen phones take the shared threshold (%s)", (search) => {
    const { values, shared, own } = searchThresholds(shifted, 4, { ...options, search, fewestMistakes: 20 });
    expect(own).toEqual([0, 1]);
    expect(values.slice(2)).toEqual([shared, shared]);
    expect(Math.abs(values[1] - values[0] - 1)).toBeLessThan(0.35);
  });
});

test("the scorer's loss has the smooth F1's gradient, and none for edited prompts or unrated phones", () => {
  const example = (phoneScores, edit) => ({
    utterance: { words: [word("x", [1, 2, 3])], label: { words: [{ phoneScores }] }, edit },
    observation: { phones: [0, 1, 2].map((index) => ({ node: { kind: "phone", word: 0, pronunciation: 0, index } })) },
  });
  const batch = [example([2, 0, 1]), example([0, 0, 0], { kind: "wrong" }), example(undefined), example([0.4, 2, 2])];
  const logits = Float32Array.from({ length: 12 }, (_, i) => Math.sin(3 * i));
  const loss = (z) => {
    const flag = (i) => 1 / (1 + Math.exp(2 * (z[i] - Math.log(0.6 / 0.4))));
    return (-3 * 2 * (flag(1) + flag(9))) / (2 + [0, 1, 2, 9, 10, 11].reduce((total, i) => total + flag(i), 0));
  };
  for (const [i, found] of smoothF1Gradient(logits, batch, 0.6, { weight: 3, theta: 2 }).entries()) {
    const at = (step) => loss(Array.from(logits).with(i, logits[i] + step));
    expect(found).toBeCloseTo((at(1e-5) - at(-1e-5)) / 2e-5, 5);
  }
});
