import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeContainer } from "../../src/formats/container.ts";
import { decodeModel, encodeModel } from "../../src/formats/model-file.ts";
import { fromHalves, roundToHalf, toHalves } from "../../src/math/half.ts";
import { tinyModel } from "../tiny-model.ts";

const named = (code) => expect.objectContaining({ code, message: expect.stringContaining("m.webgop") });
const decode = (bytes) => decodeModel(bytes, "m.webgop");
const bytes = encodeModel(tinyModel());

describe("the model file", () => {
  test("gives back what was stored, from any byte offset", () => {
    expect(decode(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(tinyModel());
  });

  test("names any changed byte, and any cut", () => {
    const damage = fc.tuple(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }));
    fc.assert(
      fc.property(damage, ([at, flip]) => {
        const code = expect.stringMatching(at >= 8 && at < 12 ? /^(damaged|unsupported)-model$/ : /^damaged-model$/);
        expect(() => decode(bytes.with(at, bytes[at] ^ flip))).toThrow(named(code));
        expect(() => decode(bytes.subarray(0, at))).toThrow(named("damaged-model"));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  test("asks for an update when the version is newer", () => {
    expect(() => decode(bytes.with(8, 3))).toThrow(named("unsupported-model"));
  });

  const { acoustic, hmms } = tinyModel();
  test.each([
    ["a missing part", { hmms: undefined }],
    ["a NaN", { logPriors: new Float32Array(8).fill(Number.NaN) }],
    ["a variance of zero", { acoustic: { ...acoustic, variances: new Float32Array(16) } }],
    ["a pdf that is not there", { hmms: hmms.with(1, { ...hmms[1], pdfs: [2, 8] }) }],
    ["falling offsets", { pdfOffsets: Int32Array.of(0, 4, 2, 6, 8) }],
    ["a bigram of another size", { bigram: new Float32Array(9) }],
    ["an array past the end", { logPriors: { $array: "f16", offset: 0, length: 2 ** 40 } }],
  ])("refuses %s under a good checksum", (_, changes) => {
    const stored = encodeContainer({ magic: "WEBGOPMD", version: 1 }, tinyModel(changes));
    expect(() => decode(stored)).toThrow(named("damaged-model"));
  });
});

test("half precision follows IEEE 754, and rounds to within 2^-11", () => {
  const values = Float32Array.of(0, 1, -2, 65_504, 2 ** -14, 0.333251953125);
  const halves = Uint16Array.of(0, 0x3c00, 0xc000, 0x7bff, 0x0400, 0x3555);
  expect(toHalves(values)).toEqual(halves);
  expect(fromHalves(halves)).toEqual(values);
  fc.assert(
    fc.property(fc.float({ min: 2 ** -14, max: 65_504, noNaN: true }), (x) => {
      expect(Math.abs(roundToHalf(Float32Array.of(-x))[0] + x)).toBeLessThanOrEqual(x * 2 ** -11);
    }),
    { seed: 1 },
  );
});
