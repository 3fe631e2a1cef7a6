import { describe, expect, test } from "vitest";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";
import { holdOut } from "../../src/train/adapt/adapt.ts";
import { compare } from "../../src/train/adapt/comparison.ts";
import { matchLabel } from "../../src/train/adapt/match-label.ts";

const pronouncer = await loadPronouncer({ phones: ENGLISH_PHONES, language: "en" });

describe("laying labels over a prompt", () => {
  const rated = (text, phones) => ({ text, phones: phones.split(" "), phoneScores: phones.split(" ").map(() => 2) });
  const match = (words, item = {}, text = "") =>
    matchLabel({ id: "u1", text: "We call it bear.", ...item }, { text, words }, pronouncer);
  const spelt = ({ pronunciations }) =>
    pronunciations.map(({ phones }) => phones.map((p) => ENGLISH_PHONES[p].symbol).join(" "));
  const whole = [rated("WE", "W IY0"), rated("CALL", "K AA0 L"), rated("IT", "IH0 T"), rated("BEAR", "B EH0 R")];

  test("labels of every phone fix the whole prompt", () => {
    const { words, phones, mismatches } = match(whole);
    expect(words.map(spelt)).toEqual([["W IY"], ["K AA L"], ["IH T"], ["B EH R"]]);
    expect([phones.length, mismatches]).toEqual([4, []]);
  });

  test("labels of some words go to those words", () => {
    const { words, label, phones } = match([whole[1], { text: "bear", accuracy: 3 }]);
    expect(label.words).toEqual([{ text: "" }, whole[1], { text: "" }, { text: "bear", accuracy: 3 }]);
    expect([spelt(words[1]), phones]).toEqual([["K AA L"], undefined]);
  });

  test("a word that the prompt lacks is named, and its neighbours keep their labels", () => {
    const { label, mismatches } = match(whole.with(1, rated("TELL", "T EH L")));
    expect(mismatches.map(({ message }) => message)).toEqual(['u1, word 2: the prompt has no "TELL" there']);
    expect(label.words.map(({ text }) => text)).toEqual(["WE", "", "IT", "BEAR"]);
  });

  test("phones that differ from text-phone's are named and not used", () => {
    const phones = [
      ["W_B", "IY0_E"],
      ["K_B", "AA0_I", "L_E"],
      ["IH0_B", "T_E"],
      ["B_B", "IH0_I", "R_E"],
    ];
    const { label, mismatches } = match(whole, { phones });
    expect(mismatches).toMatchObject([{ kind: "phones", word: 3 }]);
    expect(label.words.map(({ phoneScores }) => phoneScores?.length)).toEqual([2, 3, 2, undefined]);
  });

  test("another word's phones are named", () => {
    expect(match(whole.with(3, rated("BEAR", "D AO G"))).mismatches).toMatchObject([{ kind: "phones", word: 3 }]);
  });

  test("labels of another prompt are refused", () => {
    expect(() => match([], {}, "Good morning")).toThrow(/u1: the labels are for "Good morning"/);
    expect(() => match([{ text: "good" }, { text: "morning" }])).toThrow(/word 2: the prompt has no "morning"/);
  });
});

test("held-out speakers span the levels, and leave somebody to fit on", () => {
  const corpus = (count) =>
    Array.from({ length: 2 * count }, (_, i) => ({
      speaker: `s${(7 * i) % count}`,
      label: { total: (7 * i) % count },
    }));
  const held = (count, share) =>
    [...new Set(holdOut(corpus(count), share, (each) => each)[1].map(({ speaker }) => speaker))].sort();
  expect(held(9, 1 / 3)).toEqual(["s1", "s4", "s7"]);
  expect([held(2, 0.01), held(2, 0.9), held(9, 0)]).toEqual([["s1"], ["s1"], []]);
});

test("a model is better if it gains on balance and loses little anywhere", () => {
  const measures = (f1, r, error) => [
    { name: "F1", value: f1, worth: 1 },
    { name: "r", value: r, worth: 1 },
    { name: "error", value: error, worth: -0.01 },
  ];
  const fault = (...after) => compare(measures(0.4, 0.6, 10), measures(...after)).fault;
  expect([fault(0.45, 0.58, 10), fault(0.4, 0.6, 8)]).toEqual([undefined, undefined]);
  expect(fault(0.41, 0.58, 10)).toMatch(/on balance/);
  expect(fault(0.7, 0.5, 10)).toMatch(/above all r/);
  expect(fault(0.39, 0.6, 2)).toMatch(/F1 worse/);
  expect(fault(0.4, 0.6, 10)).toMatch(/changed nothing/);
  expect(compare([], []).fault).toMatch(/no ratings/);
});
