import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { WebgopError } from "../../../src/errors.ts";
import { readArchive } from "../../../src/formats/kaldi/archive.ts";
import { KaldiGop } from "../../../src/formats/kaldi/compute-gop.ts";
import { importKaldiModel } from "../../../src/formats/kaldi/import-model.ts";
import { readPhoneMap, readScript } from "../../../src/formats/kaldi/listings.ts";
import { readMatrix, readVector } from "../../../src/formats/kaldi/matrices.ts";
import { readObject } from "../../../src/formats/kaldi/reader.ts";
import { readIntVector, readPosterior } from "../../../src/formats/kaldi/sequences.ts";
import { readTransitionModel } from "../../../src/formats/kaldi/transition-model.ts";
import { readTree } from "../../../src/formats/kaldi/tree.ts";
import { encodePosterior, encodeVector } from "../../../src/formats/kaldi/writers.ts";
import { checkTiedStates } from "../../../src/hmm/tied-states.ts";
import { checkModel } from "../../../src/model/checks.ts";
import { fixture, networkSystem } from "./networks.ts";
import { bytes, chainModel, int, kaldiObject, MATRICES, raw, text, tinySystem } from "./synthetic.ts";

const origin = { name: "file", code: "damaged-model" };

/** Random bytes, and the numbers that are most likely to break a size or an index. */
const patch = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom(0, 1, 2, 5, -1, 65535, 2 ** 27, 2 ** 31 - 1, -(2 ** 31))
    .chain((value) => fc.constantFrom(raw(Int32Array, value), text(`${value}`), text(` ${value} `))),
  fc.constantFrom(text(" nan "), text(" inf "), text("]"), text("\n"), raw(Float32Array, Number.NaN)),
);
const edit = fc.record({ at: fc.nat(), patch, mode: fc.constantFrom("replace", "replace", "insert", "delete", "cut") });

function damage(original, edits) {
  return edits.reduce((data, { at, patch, mode }) => {
    const start = at % (data.length + 1);
    const rest = data.subarray({ insert: start, cut: data.length }[mode] ?? start + patch.length);
    return bytes(data.subarray(0, start), mode === "replace" || mode === "insert" ? patch : [], rest);
  }, original);
}

/** Damage is either harmless or refused by name, and never buys more memory than the file's size accounts for. */
function survivesDamage(original, parse, numRuns = 400) {
  parse(original);
  let refused = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const before = process.memoryUsage().arrayBuffers;
    try {
      parse(damage(original, edits));
    } catch (error) {
      if (!(error instanceof WebgopError) || error.code === "internal") throw error;
      refused++;
    }
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 25);
  });
  fc.assert(property, { seed: 6, numRuns });
  expect(refused).toBeGreaterThan(0);
}

const archiveOf = (object) => bytes("a ", object, "b ", object);

describe("damaged Kaldi files", () => {
  it.each(Object.keys(MATRICES))("%s matrices", (kind) => {
    survivesDamage(archiveOf(MATRICES[kind]), (data) => {
      for (const matrix of readArchive(data, "file", readMatrix).values()) {
        expect(matrix.data.length).toBe(matrix.rows * matrix.cols);
      }
    });
  });

  describe.each([true, false])("binary: %s", (binary) => {
    it.each([
      ["vectors", readVector, encodeVector(Float32Array.of(1.5, 2, 3), binary)],
      ["alignments", readIntVector, binary ? bytes("\0B", int(3, 1, 2, 3)) : text("1 2 3\n")],
      ["posteriors", readPosterior, encodePosterior([[[1, 0.5]], [], [[2, -1]]], binary)],
    ])("%s", (_, parse, object) => survivesDamage(archiveOf(object), (data) => readArchive(data, "file", parse)));

    it("a chain model's transitions, and the GOP made with them", () => {
      const alignment = { phones: Int32Array.of(2, 2, 3), transitionIds: Int32Array.of(4, 3, 6) };
      survivesDamage(chainModel(binary), (data) => {
        const scorer = new KaldiGop(readObject(data, origin, readTransitionModel), {
          logApplied: true,
          skipped: new Set(),
        });
        const segments = scorer.score(alignment, { rows: 3, cols: 6, data: new Float32Array(18) });
        expect(segments.every(({ features }) => features.every(Number.isFinite))).toBe(true);
      });
    });

    const system = {
      ...tinySystem(binary),
      transform: {
        name: "final.mat",
        bytes: kaldiObject(binary, [
          {
            matrix: [
              [1, 0],
              [0, 1],
              [1, 1],
            ],
          },
        ]),
      },
      spliceOptions: { name: "splice_opts", bytes: text("--left-context=1 --right-context=0") },
    };
    it.each(Object.keys(system))("an imported model's %s", (part) => {
      survivesDamage(system[part].bytes, (data) => {
        const { model } = importKaldiModel({ ...system, [part]: { name: part, bytes: data } }, "tiny");
        checkTiedStates(model.tiedStates, model.phones.length, model.logPriors.length);
        const { means, variances, logWeights } = model.acoustic;
        expect([...means, ...variances, ...logWeights, ...model.logPriors].every(Number.isFinite)).toBe(true);
      });
    });
  });

  it.each([
    ["phone maps", readPhoneMap, "1 1\n2 1\n3 2\n"],
    ["scp files", readScript, "a x.ark:2\nb gunzip -c y.gz|\n"],
  ])("%s", (_, parse, sample) => survivesDamage(text(sample), (data) => parse(Buffer.from(data).toString(), "file")));

  it("a tree too deep for the stack", () => {
    const deep = text(`ContextDependency 1 0 ToPdf ${"TE 0 1 ( ".repeat(50_000)}`);
    expect(() => readObject(deep, origin, readTree)).toThrow(/questions deep/);
  });
});

describe("a network's files", () => {
  const system = networkSystem("chain/tdnnf");
  const textForm = fixture("expected/chain.mdl.txt.gz").bytes.toString();
  const withModel = (data) => importKaldiModel({ ...system, model: { name: "final.mdl", bytes: data } }, "net").model;

  it("survive damage to the graph, the components and the extractor", () => {
    const { bytes: whole } = system.model;
    const [graph, components] = ["<Nnet3>", "<NumComponents>"].map((token) => whole.indexOf(token));
    for (const [start, end] of [
      [graph, components],
      [components, whole.length],
    ]) {
      const around = (data) => Buffer.concat([whole.subarray(0, start), data, whole.subarray(end)]);
      survivesDamage(whole.subarray(start, end), (data) => checkModel(withModel(around(data))), 80);
    }
    for (const part of ["extractor", "background", "cmvnStatistics"]) {
      const changed = (data) => ({
        ...system,
        extractor: { ...system.extractor, [part]: { name: part, bytes: data } },
      });
      survivesDamage(
        system.extractor[part].bytes,
        (data) => checkModel(importKaldiModel(changed(data), "net").model),
        20,
      );
    }
  });

  it("are named, with the place, when cut short", () => {
    const { bytes: whole } = system.model;
    const cut = whole.subarray(0, whole.indexOf("<ComponentName> tdnnf2.affine") + 300);
    expect(() => withModel(cut)).toThrow(/final\.mdl: it ends too soon \(component "tdnnf2\.affine", byte \d+\)/);
    const lines = textForm.split("\n");
    const line = lines.findIndex((each) => each.startsWith("<ComponentName> tdnnf3.linear")) + 3;
    expect(() => withModel(text(`${lines.slice(0, line).join("\n")}\n`))).toThrow(
      `(component "tdnnf3.linear", line ${line + 1})`,
    );
  });

  it.each([
    [
      /RectifiedLinearComponent/g,
      "SigmoidComponent",
      "unsupported-model",
      /a SigmoidComponent \(component "tdnn1.relu"\)/,
    ],
    ["Offset(input, -1)", "IfDefined(Offset(input, -1))", "unsupported-model", /descriptor "IfDefined" \(node "lda"\)/],
    ["Scale(0.66, tdnn1)", "Offset(tdnnf2, -3)", "unsupported-model", /a recurrence through "tdnnf2"/],
    ["Offset(input, -1)", "Offset(input, -99999)", "unsupported-model", /more than 500 frames/],
    ["Offset(input, -1), ", "", "damaged-model", /takes 59 values, and gets 46 \(node "lda"\)/],
    [/(<TestMode> \w <Count>) \S+/, "$1 0", "damaged-model", /no statistics/],
  ])("refuse %s made %s by name", (before, after, code, message) => {
    const refusal = expect.objectContaining({ code, message: expect.stringMatching(message) });
    expect(() => withModel(text(textForm.replace(before, after)))).toThrow(refusal);
  });
});
