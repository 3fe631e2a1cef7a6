import { describe, expect, test } from "vitest";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { withScope } from "../../src/compute/backend.ts";
import { METHOD_NAMES, methodOf, resolveMethods } from "../../src/gop/methods.ts";
import { observe } from "../../src/gop/observe.ts";
import { SpeakerNorms } from "../../src/gop/speaker-norm.ts";
import { Random } from "../../src/math/random.ts";
import { LoadedModel } from "../../src/model/loaded-model.ts";
import { BIGRAM, fixedScores, PRIORS, STAYS, tinyModel, word } from "../tiny-model.ts";

// The papers' equations in plain probabilities, with every path of the tiny model written out.
const SPEECH = [1, 2, 3];
const SCALE = 0.7;
const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;
const product = (values) => values.reduce((a, b) => a * b, 1);
const best = (items, value) => items.reduce((a, b) => (value(b) > value(a) ? b : a));

/** Every way to read `frames` frames as whole phones: their pdfs, their phones, and the HMMs' probability. */
function readings(frames) {
  if (frames === 0) return [{ pdfs: [], phones: [], probability: 1 }];
  const found = [];
  for (const [phone, [a, b]] of STAYS.entries()) {
    for (let first = 1; first < frames; first++) {
      for (let second = 1; first + second <= frames; second++) {
        const pdfs = [...Array(first).fill(2 * phone), ...Array(second).fill(2 * phone + 1)];
        const own = a ** (first - 1) * (1 - a) * b ** (second - 1) * (1 - b);
        for (const rest of readings(frames - pdfs.length)) {
          found.push({
            pdfs: [...pdfs, ...rest.pdfs],
            phones: [{ phone, frames: pdfs.length }, ...rest.phones],
            probability: own * rest.probability,
          });
        }
      }
    }
  }
  return found;
}

function byHand(likelihoods, prompt) {
  const all = readings(likelihoods.length);
  const emitted = (pdfs, from = 0) => product(pdfs.map((pdf, t) => likelihoods[from + t][pdf]));
  const joint = (path) => path.probability * emitted(path.pdfs) ** SCALE;
  const sequence = (path) => path.phones.map(({ phone }) => phone);
  const transcript = all.filter((path) => new RegExp(`^0?${prompt.join("")}0?$`).test(sequence(path).join("")));
  const forced = best(transcript, joint);
  const free = best(all, (path) => joint(path) / 4 ** path.phones.length);
  const ngram = (path) => product(sequence(path).map((phone, i, phones) => (i ? BIGRAM[phones[i - 1]][phone] : 1)));
  const occupancy = (paths, weigh, t) =>
    total(paths.filter(({ pdfs }) => pdfs[t] === forced.pdfs[t]).map(weigh)) / total(paths.map(weigh));
  const statePosterior = (t, s) => (likelihoods[t][s] * PRIORS[s]) / total(PRIORS.map((p, k) => p * likelihoods[t][k]));
  const phonePosterior = (t, q) => statePosterior(t, 2 * q) + statePosterior(t, 2 * q + 1);
  const phoneLikelihood = (t, q) =>
    total([2 * q, 2 * q + 1].map((s) => PRIORS[s] * likelihoods[t][s])) / (PRIORS[2 * q] + PRIORS[2 * q + 1]);

  let end = 0;
  return forced.phones.flatMap(({ phone: p, frames: T }, at) => {
    const start = end;
    end += T;
    if (p === 0) return [];
    const ts = Array.from({ length: T }, (_, i) => start + i);
    const s = (t) => forced.pdfs[t];
    const meanLog = (value) => mean(ts.map((t) => Math.log(value(t))));
    const within = (q) =>
      readings(T)
        .filter(({ phones }) => phones.length === 1 && phones[0].phone === q)
        .map((path) => path.probability * emitted(path.pdfs, start));
    const viterbi = (q) => Math.log(Math.max(...within(q)));
    const lpp = (q) => meanLog((t) => phonePosterior(t, q));
    const scaled = (t, state) => statePosterior(t, state) / PRIORS[state];
    const step = (t) => (s(t) === s(t - 1) ? STAYS[p][s(t) % 2] : 1 - STAYS[p][0]);
    const rivals = SPEECH.filter((q) => q !== p).map((q) => meanLog((t) => phoneLikelihood(t, q)));
    const senone = meanLog((t) => statePosterior(t, s(t)));
    const huang = (qs) => Math.log(total(within(p)) ** 0.1 / total(qs.map((q) => total(within(q)) ** 0.1))) / T;
    const [left, right] = [forced.phones[at - 1], forced.phones[at + 1]];
    const between = (...middle) => {
      const wanted = [left?.phone, ...middle, right?.phone].join("");
      const paths = readings((left?.frames ?? 0) + T + (right?.frames ?? 0));
      const scores = paths
        .filter((path) => sequence(path).join("") === wanted)
        .map((path) => path.probability * emitted(path.pdfs, start - (left?.frames ?? 0)) ** SCALE);
      return Math.log(Math.max(0, ...scores));
    };
    const gop = {
      rival: between(p) - Math.max(between(), ...[0, ...SPEECH].filter((q) => q !== p).map((q) => between(q))),
      likelihood: meanLog((t) => likelihoods[t][s(t)]),
      posterior: lpp(p),
      witt: meanLog((t) => likelihoods[t][s(t)] / likelihoods[t][free.pdfs[t]]),
      "witt-segment": (viterbi(p) - Math.max(...SPEECH.map(viterbi))) / T,
      "witt-sum": huang(SPEECH),
      "witt-class": huang(p === 1 ? [1] : [2, 3]),
      kaldi: lpp(p) - Math.max(...SPEECH.map(lpp)),
      transition: senone + (Math.log(product(ts.slice(1).map(step))) + (T - 1) * Math.log(8)) / T,
      competitor: meanLog((t) => phoneLikelihood(t, p)) - Math.max(...rivals),
      "senone-prior": meanLog((t) => scaled(t, s(t))),
      senone,
      "mean-posterior": mean(ts.map((t) => statePosterior(t, s(t)))),
      "likelihood-ratio": Math.log(
        mean(ts.map((t) => scaled(t, s(t)))) / mean(ts.map((t) => Math.max(...PRIORS.map((_, k) => scaled(t, k))))),
      ),
      weight: mean(ts.map((t) => occupancy(transcript, joint, t))),
      "forward-backward": mean(ts.map((t) => occupancy(all, (path) => joint(path) * ngram(path), t))),
    };
    return { start, end, gop, likelihoods: { expected: viterbi(p) / T, best: Math.max(...SPEECH.map(viterbi)) / T } };
  });
}

describe("each per-segment method, in a ragged batch, against its equation", async () => {
  const random = new Random(7);
  const cases = [[1, 2], [3, 3], [2], [3, 1, 2], [1]].map((prompt, i) => ({
    prompt,
    likelihoods: Array.from({ length: 9 - (i % 3) }, () => PRIORS.map(() => Math.exp(1.5 * random.normal()))),
  }));
  const model = tinyModel({ acousticScale: SCALE });
  const names = METHOD_NAMES.filter((name) => methodOf(name, model));
  const backend = await createWasmBackend({ threads: 1 });
  const logs = cases.map(({ likelihoods }) => likelihoods.map((row) => row.map(Math.log)));
  const loaded = new LoadedModel(model, backend);
  const pieces = cases.map(({ prompt }) => ({ words: [word("w", prompt)] }));
  const observations = await withScope(backend, (scope) =>
    observe(scope, loaded, fixedScores(scope, loaded, logs), pieces, [...names, "norm-1b"]),
  );
  const actual = observations.flatMap(({ phones }) => phones);
  const expected = cases.flatMap(({ likelihoods, prompt }) => byHand(likelihoods, prompt));

  test("the segments are those of the best path", () => {
    expect(actual.map(({ start, end }) => [start, end])).toEqual(expected.map(({ start, end }) => [start, end]));
  });

  test.each(names)("%s", (name) => {
    expect(new Set(expected.map(({ gop }) => gop[name])).size).toBeGreaterThan(2);
    expect(actual.map(({ gop }) => gop[name])).toEqual(expected.map(({ gop }) => expect.closeTo(gop[name], 4)));
  });

  test("the likelihoods that the speaker norms start from", () => {
    for (const [i, { likelihoods }] of expected.entries()) {
      expect(actual[i].likelihoods.expected).toBeCloseTo(likelihoods.expected, 4);
      expect(actual[i].likelihoods.best).toBeCloseTo(likelihoods.best, 4);
    }
  });
});

describe("speaker norms", () => {
  const moments = (mean, deviation) => ({ mean: Array(4).fill(mean), deviation: Array(4).fill(deviation) });
  const model = tinyModel({ nativeMoments: { expected: moments(-10, 4), best: moments(-8, 2) } });
  const names = ["norm-1a", "norm-1b", "norm-1c", "norm-2a", "norm-2b"];
  const result = (speaker, ...phones) => ({
    speaker,
    words: [{ phones: phones.map(([phone, expected, best]) => ({ phone, gop: {}, likelihoods: { expected, best } })) }],
  });
  const first = result("a", ["AA", -9, -3], ["S", -6, -2]);
  const norms = new SpeakerNorms(model);
  for (const each of [first, result("a", ["AA", -1, -1], ["AA", -5, -5]), result("b", ["AA", -70, -70])])
    norms.add(each);
  const [aa, s] = norms.apply(first, names).words[0].phones.map(({ gop }) => names.map((name) => gop[name]));

  test("use the speaker's own segments of that phone", () => {
    // 1a: {-1, -5}; 1b: {-9, -1, -5}; 1c: {-9} alone, so σ = 1; case 2: {-3, -1, -5}.
    const values = [6 / 2, 4 / Math.sqrt(32 / 3), 0, 6 / Math.sqrt(8 / 3), -6 / Math.sqrt(8 / 3)];
    expect(aa).toEqual(values.map((value) => expect.closeTo(value, 3)));
  });

  test("fall back on native speech when there are none", () => {
    expect(s).toEqual([4 / 4, 0, 0, 4, -4]);
  });
});

test("a method that the model cannot give is refused by name, and left out of all", () => {
  const model = tinyModel({ bigram: undefined });
  for (const name of ["norm-1a", "forward-backward", "svr"]) {
    expect(() => resolveMethods([name], model)).toThrow(`"${name}" needs`);
    expect(resolveMethods("all", model)).not.toContain(name);
  }
  expect(() => resolveMethods(["constructor"], model)).toThrow("There is no method");
});
