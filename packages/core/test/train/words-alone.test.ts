import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { wordsAlone } from "../../src/train/words-alone.ts";
import { word } from "../tiny-model.ts";

/** Each frame's energy and state are its segment's number plus 1, so that a frame shows where it came from. */
function utteranceOf(words) {
  const segments = [];
  const add = (node, frames) => {
    const start = segments.at(-1)?.end ?? 0;
    if (frames > 0) segments.push({ node: { ...node, id: segments.length + 1 }, start, end: start + frames });
  };
  for (const [w, { pause, phones }] of words.entries()) {
    add({ kind: "silence", word: w }, pause);
    for (const [index, frames] of phones.entries()) add({ kind: "phone", word: w, index }, frames);
  }
  const pdfs = Int32Array.from(segments.flatMap(({ node, start, end }) => Array(end - start).fill(node.id)));
  return {
    segments,
    pdfs,
    energies: { rows: pdfs.length, cols: 1, data: Float32Array.from(pdfs) },
    words: words.map(({ phones }, w) => word(String(w), phones)),
    label: { total: 5, words: words.map((_, accuracy) => ({ accuracy })) },
  };
}

test("a word alone keeps all its phones, their states and its own rating, among pauses only", () => {
  const phones = fc.array(fc.integer({ min: 4, max: 20 }), { minLength: 1, maxLength: 5 });
  const words = fc.array(fc.record({ pause: fc.constantFrom(0, 4, 40), phones }), { minLength: 1, maxLength: 8 });
  let [made, slowed] = [0, 0];
  const property = fc.property(words, fc.nat(), (written, seed) => {
    for (const alone of wordsAlone([utteranceOf(written)], 3, new Random(seed))) {
      const w = Number(alone.words[0].text);
      const own = alone.segments.filter(({ node }) => node.kind === "phone");
      expect(own.map(({ node }) => [node.word, node.index])).toEqual(written[w].phones.map((_, i) => [0, i]));
      expect(alone.label).toEqual({ words: [{ accuracy: w }] });
      expect([0, ...alone.segments.map(({ end }) => end)]).toEqual([
        ...alone.segments.map(({ start }) => start),
        alone.energies.rows,
      ]);
      for (const { node, start, end } of alone.segments) {
        expect(new Set(alone.pdfs.subarray(start, end))).toEqual(new Set([node.id]));
        expect(alone.energies.data.subarray(start, end).every((value) => value > 0 && value <= node.id)).toBe(true);
      }
      made++;
      if (own[0].end - own[0].start > written[w].phones[0]) slowed++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(slowed).toBeGreaterThan(10);
  expect(made - slowed).toBeGreaterThan(10);
});
