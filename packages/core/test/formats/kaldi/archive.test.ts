import { describe, expect, it } from "vitest";
import { noShared } from "../../../../../test/shared.ts";
import { KaldiStream, readArchive } from "../../../src/formats/kaldi/archive.ts";
import { readMatrix, readVector } from "../../../src/formats/kaldi/matrices.ts";
import { readIntVector, readPosterior } from "../../../src/formats/kaldi/sequences.ts";
import { parseReadSpecifier, parseWriteSpecifier } from "../../../src/formats/kaldi/specifiers.ts";
import { encodePosterior, encodeVector } from "../../../src/formats/kaldi/writers.ts";
import { kaldiArchive, kaldiFile, largestGap } from "./reference.ts";
import { bytes, int, MATRICES, text } from "./synthetic.ts";

const matrix = { rows: 2, cols: 2, data: Float32Array.of(0, 255, 51, 102) };
const mixed = bytes(...Object.entries(MATRICES).flatMap(([key, value]) => [`${key} `, value]));
const rewrite = (entries, encode, binary) =>
  Buffer.concat([...entries].flatMap(([key, value]) => [text(`${key} `), encode(value, binary)]));

describe("Kaldi archives", () => {
  it("hold matrices in any mix of encodings", () => {
    expect([...readArchive(mixed, "a.ark", readMatrix)]).toEqual(Object.keys(MATRICES).map((key) => [key, matrix]));
  });

  it.each([1, 2, 7, 1000])("read the same from a stream of %i-byte chunks", async (size) => {
    async function* chunks() {
      for (let at = 0; at < mixed.length; at += size) yield mixed.subarray(at, at + size);
    }
    const stream = new KaldiStream(chunks(), { name: "a.ark", code: "bad-archive" });
    for (const key of Object.keys(MATRICES)) expect(await stream.entry(readMatrix)).toEqual([key, matrix]);
    expect(await stream.entry(readMatrix)).toBeUndefined();
  });

  it("do not read a stream far ahead", async () => {
    let served = 0;
    function* endless() {
      for (; ; served++) yield bytes("key ", MATRICES.float);
    }
    const stream = new KaldiStream(endless(), { name: "a.ark", code: "bad-archive" });
    for (let i = 0; i < 100; i++) await stream.entry(readMatrix);
    expect(served).toBeLessThan(103);
  });

  it.each([
    ["binary", bytes("a \0B", int(2, 7, 8), "b \0B", int(0), "é \0B", int(1, 9))],
    ["Kaldi's text", text("a 7 8 \nb \né 9 \n")],
    ["kaldiio's text", text("a  [ 7 8 ]\nb  [ ]\né  [ 9 ]\n")],
    ["text from Windows", text("\ufeffa\t7 8\r\nb\r\n\r\né 9")],
  ])("hold alignments as %s", (_, archive) => {
    const entries = [...readArchive(archive, "ali", readIntVector)].map(([key, ids]) => [key, [...ids]]);
    expect(entries).toEqual([
      ["a", [7, 8]],
      ["b", []],
      ["é", [9]],
    ]);
  });

  it.each([
    [bytes("u \0BFM ", int(2 ** 30, 2 ** 30)), /a\.ark at "u": it declares an object of more than 2 GB/],
    [bytes("u \0BFM ", int(2 ** 30, 0)), /1073741824 × 0 matrix/],
    [bytes("u ", MATRICES.float.subarray(0, 20)), /ends too soon/],
    [bytes("u \0B", int(1, 5)), /integers where a matrix should be/],
    [text("u [ 1 2\n 3 ]\n"), /rows of different lengths/],
    [text("u [ 1,5 ]\n"), /"1,5" where a number should be/],
    [text("u [ 1 ]\nu [ 2 ]\n"), /twice/],
    [bytes([0x1f, 0x8b, 8, 0]), /gunzip -c/],
    [Buffer.from("\ufeffu [ 1 ]\n", "utf16le"), /UTF-16/],
  ])("name their faults (%#)", (archive, message) => {
    expect(() => readArchive(archive, "a.ark", readMatrix)).toThrow(message);
  });

  it("write a text vector that kaldiio does not take for integers", () => {
    expect(Buffer.from(encodeVector(Float32Array.of(38, -10, 0.1), false)).toString()).toBe(" [ 38.0 -10 0.1 ]\n");
  });
});

describe.skipIf(noShared)("archives that Kaldi wrote", () => {
  it("decompress as Kaldi does", () => {
    const expected = kaldiArchive("mfcc-compressed.txt", readMatrix);
    const actual = kaldiArchive("mfcc-compressed.ark", readMatrix);
    expect([...actual.keys()]).toEqual([...expected.keys()]);
    for (const [id, { data }] of expected) expect(largestGap(actual.get(id).data, data)).toBeLessThan(1e-4);
  });

  it("are written again byte for byte", () => {
    const gop = kaldiArchive("tri/gop.ark", readPosterior);
    expect(rewrite(gop, encodePosterior, true).equals(kaldiFile("tri/gop.ark"))).toBe(true);
    expect(rewrite(gop, encodePosterior, false).toString()).toBe(kaldiFile("tri/gop.txt").toString());
    const features = kaldiArchive("tri/feat.ark", readVector);
    expect(rewrite(features, encodeVector, true).equals(kaldiFile("tri/feat.ark"))).toBe(true);
  });
});

describe("specifiers", () => {
  it("carry flags in any order, and commands whole", () => {
    expect(parseReadSpecifier("s,ark,cs,t:gunzip -c a:b,c.gz| ")).toEqual({
      kind: "ark",
      source: "gunzip -c a:b,c.gz|",
      sorted: true,
      calledSorted: true,
      permissive: false,
    });
    expect(parseReadSpecifier("scp,p,s,ns:-")).toMatchObject({ kind: "scp", permissive: true, sorted: false });
    expect(parseWriteSpecifier("ark,t,scp:a.ark,a.scp")).toMatchObject({
      archive: "a.ark",
      script: "a.scp",
      binary: false,
    });
  });

  it("refuse what Kaldi refuses", () => {
    for (const bad of ["a.ark", "ark,x:a", "ark,scp:a,b"]) expect(() => parseReadSpecifier(bad)).toThrow(bad);
    for (const bad of ["t:a", "ark,scp:a", "scp,ark:a,b"]) expect(() => parseWriteSpecifier(bad)).toThrow(bad);
  });
});
