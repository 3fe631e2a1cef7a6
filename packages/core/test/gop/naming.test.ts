import { describe, expect, test } from "vitest";
import { nameRivals } from "../../src/gop/identify.ts";
import { ENGLISH_CONFUSIONS } from "../../src/text/en/confusions.ts";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { emphasisOf } from "../../src/train/identifier.ts";

const count = ENGLISH_PHONES.length;
const at = (symbol) => ENGLISH_PHONES.findIndex((phone) => phone.symbol === symbol);

/** A word of touching phones, each given as [expected, its probabilities, its posteriors]. */
function named(phones, identifier, stress = -1) {
  const heard = {
    piece: { words: [{ pronunciations: [{ phones: phones.map(([symbol]) => at(symbol)) }] }] },
    phones: phones.map(([symbol, shares = { [symbol]: 1 }, frames = {}], index) => ({
      node: { phone: at(symbol), word: 0, pronunciation: 0, index, stress },
      start: index,
      end: index + 1,
      posteriors: Float32Array.from(ENGLISH_PHONES, (phone) => frames[phone.symbol] ?? 0),
      identity: Float32Array.from(ENGLISH_PHONES, (phone) => shares[phone.symbol] ?? 0),
    })),
  };
  nameRivals(heard, identifier);
  return heard.phones.map(({ said }) => said && [ENGLISH_PHONES[said.phone].symbol, said.probability]);
}

describe("naming the sound that was said", () => {
  const emphasis = new Float32Array(count * count).fill(1);
  emphasis[at("TH") * count + at("S")] = 12;
  const think = [["TH", { TH: 0.7, S: 0.1, SH: 0.2 }], ["IH"], ["NG"], ["K"]];

  test("a rival that the phone's own frames plainly hold need only be likelier than not", () => {
    const said = (S, share) => named([["TH", { TH: 1 - S, S }, { S: share }], ["IH"], ["N"]], { threshold: 0.7 })[0];
    expect(said(0.55, 0.9)[0]).toBe("S");
    expect([said(0.55, 0.6), said(0.45, 0.9)]).toEqual([undefined, undefined]);
  });

  test("the learners' prior weighs each rival, by Bayes' rule", () => {
    expect(named(think, { threshold: 0.5 })[0]).toBeUndefined();
    expect(named(think, { emphasis, threshold: 0.5 })[0]).toEqual(["S", expect.closeTo(1.2 / 2.1, 5)]);
  });

  test("a weak form needs more evidence", () => {
    expect(named(think.slice(0, 2), { emphasis, threshold: 0.5 })[0]).toBeUndefined();
    expect(named(think, { emphasis, threshold: 0.5 }, 0)[0]).toBeUndefined();
  });

  test("of two phones that touch, only the surer is named", () => {
    const both = [["S", { S: 0.2, SH: 0.8 }], ["IH", { IH: 0.1, IY: 0.9 }], ["T"]];
    expect(named(both, { threshold: 0.5 }).map((said) => said?.[0])).toEqual([undefined, "IY", undefined]);
  });

  test("known confusions and rare sounds weigh more, and no pair is left out", () => {
    const prior = new Float32Array(count * count).map((_, i) => Math.log(i % (count + 1) ? 0.1 / (count - 1) : 0.9));
    const spoken = [...ENGLISH_PHONES.keys()].flatMap((phone) => Array(phone === at("TH") ? 10 : 100).fill(phone));
    const weights = emphasisOf(ENGLISH_PHONES, prior, ENGLISH_CONFUSIONS, spoken);
    const of = (expected, said) => weights[at(expected) * count + at(said)];
    expect(of("V", "W")).toBeGreaterThan(5 * of("V", "K"));
    expect(of("W", "V")).toBeCloseTo(of("V", "W"));
    expect(of("TH", "K")).toBeGreaterThan(2 * of("V", "K"));
    expect(Math.min(...weights)).toBeGreaterThan(0.1);
    expect(ENGLISH_CONFUSIONS.flat().filter((symbol) => at(symbol) < 0)).toEqual([]);
  });
});
