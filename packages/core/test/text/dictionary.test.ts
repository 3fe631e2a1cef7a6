import { dictionary as source } from "cmu-pronouncing-dictionary";
import { expect, it } from "vitest";
import { cmudictEntries } from "../../scripts/cmudict.ts";
import { heldOutErrors } from "../../scripts/g2p-errors.ts";
import { trainNgram } from "../../scripts/ngram.ts";
import { MARKED_PHONES } from "../../src/text/arpabet.ts";
import { loadDictionary } from "../../src/text/en/data.ts";
import { loadNeighbours } from "../../src/text/en/neighbours.ts";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { typed } from "./say.ts";

const dictionary = await loadDictionary();

it("finds every variant of every word of CMUdict, and nothing else", () => {
  const missed = Object.entries(source).filter(([key, phones]) => {
    const variants = dictionary.lookUp(key.replace(/\(\d+\)$/, ""));
    return !variants.some((variant) => variant.map((i) => MARKED_PHONES[i]).join(" ") === phones.split(" #")[0]);
  });
  expect(missed).toEqual([]);
  expect(dictionary.entries()).toHaveLength(Object.keys(source).length);
  expect(["", "!", "zzzzz", "rea d", "é", "0"].flatMap((word) => dictionary.lookUp(word))).toEqual([]);
}, 60_000);

it("lists the same neighbours as a search of all CMUdict", async () => {
  const neighbours = await loadNeighbours(ENGLISH_PHONES);
  const expected = Object.entries(source)
    .filter(([, phones]) => /^(\w+ IH\d NG K|TH \w+ NG K|TH IH\d \w+ K|TH IH\d NG \w+)( #.*)?$/.test(phones))
    .map(([key]) => key.replace(/\(\d+\)$/, ""))
    .filter((word) => word !== "think" && /^[a-z]+('[a-z]+)?$/.test(word));
  const found = neighbours(typed("TH IH NG K")).map(({ text }) => text);
  expect(found).toContain("sink");
  expect(new Set(found)).toEqual(new Set(expected));
  expect(neighbours(typed("R EH D")).map(({ text }) => text)).not.toContain("read");
}, 60_000);

it("trains n-grams whose probabilities sum to one after pruning", () => {
  const sequences = Array.from({ length: 200 }, (_, n) => [...(n * n).toString(4)].map((digit) => Number(digit) + 1));
  const root = trainNgram(sequences, 3, 40);
  const child = (node, symbol) => node?.children.find((next) => next.symbol === symbol);
  const probability = (history, symbol) => {
    const node = history.reduce(child, root);
    return child(node, symbol)?.probability ?? (node?.backoff ?? 1) * probability(history.slice(1), symbol);
  };
  const symbols = [0, 1, 2, 3, 4];
  for (const history of symbols.flatMap((a) => symbols.map((b) => [a, b]))) {
    expect(symbols.reduce((sum, symbol) => sum + probability(history, symbol), 0)).toBeCloseTo(1, 5);
  }
});

it("guesses held-out words", () => {
  const errors = heldOutErrors(cmudictEntries(), 27);
  console.log("G2P on held-out words:", errors);
  expect(errors.phoneError).toBeLessThan(0.09);
  expect(errors.wordError).toBeLessThan(0.35);
}, 120_000);
