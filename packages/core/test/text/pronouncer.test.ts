import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { WebgopError } from "../../src/errors.ts";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";
import { english, errorOf, marked, named, say } from "./say.ts";

const texts = (text) => english.pronounce(text).words.map((word) => word.text);
const refusal = (text, fixed?) => errorOf(() => english.pronounce(text, fixed));

describe("spelling and punctuation", () => {
  it.each([
    "WE DON'T CALL IT CAFE",
    "“We don’t call it café!”",
    "We don`t — call it… cafe\u0301?",
    "We don´t—call--it,CAFÉ.",
    "\x1b[1;32mWe\x1b[0m don't call it cafe",
    "\ufeff'We\tdonʼt\r\ncall\u00a0it - (ca\u00adfe)'",
    "Ｗｅ don't，call。it *_cafe_* 😀👍🏽",
    "# We; don't:call it... /cafe/",
  ])("reads %j as the plain sentence", (text) => {
    expect(say(text)).toEqual(say("we don't call it cafe"));
    expect(english.pronounce(text).warnings).toEqual([]);
  });

  it("keeps words as typed", () => {
    expect(texts("“Dr. O’Neil’s well-known café,” (U.S.A.) cost $4.50, 50%.")).toEqual(
      "Dr. O’Neil’s well-known café U.S.A. cost $4.50 50%".split(" "),
    );
    expect(texts("Get 'em, the dogs' 'old bones' are goin'.")).toEqual(
      "Get 'em the dogs' old bones are goin'".split(" "),
    );
  });

  it("accepts every variant, once", () => {
    expect(say("read the either")).toEqual([
      ["R EH1 D", "R IY1 D"],
      ["DH AH0", "DH IY0"],
      ["IY1 DH ER0", "AY1 DH ER0"],
    ]);
  });

  it.each([
    ["<b>We call it", "We call it"],
    ["<I>We</I> <em>call</em> <b>i</b>t", "We call it"],
    ['<p class="a b">We<br/>call<br />it</p>', "We call it"],
    ['We <a href="/a/b">call</a> it', "We call it"],
    ["<name>We</name>call", "name We name call"],
    ["We <a big dog> call", "We a big dog call"],
  ])("keeps the tags of %s out of its words", (text, words) => {
    expect(texts(text)).toEqual(words.split(" "));
  });

  it("takes code for text", () => {
    expect(texts("<script> =1+1 constructor __proto__ toString {hello}")).toEqual(
      "script =1+1 constructor proto toString hello".split(" "),
    );
  });

  it("warns of characters lost in a wrong encoding", () => {
    expect(english.pronounce("don\ufffdt").warnings).toMatchObject([{ code: "damaged-text" }]);
  });
});

describe("unknown words", () => {
  it("are guessed and named once, and leave the rest alone", () => {
    const text = "I recieve Zorblat's book, recieve it";
    expect(english.pronounce(text).warnings).toEqual([
      named("unknown-word", '"recieve"'),
      named("unknown-word", `"Zorblat's"`),
    ]);
    const words = say(text);
    expect(words[1]).toContain("R IH0 S IY1 V");
    expect(words[2][0]).toMatch(/^Z AO1 R B L A.. T S$/);
    expect([words[0], words[3], words[5]]).toEqual(say("I book it"));
  });

  it("may be acronyms when short", () => {
    expect(say("GPU")[0]).toContain("JH IY1 P IY1 Y UW1");
    expect(say("xkcd")).toEqual([["EH1 K S K EY1 S IY1 D IY1"]]);
  });

  it("do not include a known word's possessive", () => {
    expect(say("giraffe's walrus's zebra's")).toEqual(
      ["JH ER0 AE1 F S", "W AO1 L R AH0 S IH0 Z", "Z IY1 B R AH0 Z"].map((phones) => expect.arrayContaining([phones])),
    );
    expect(english.pronounce("giraffe's walrus's zebra's").warnings).toEqual([]);
  });
});

describe("typed phones", () => {
  it.each([
    ["tomato{T AH0 M AA1 T OW0}", "tomato"],
    ["(tomato{t ah0 m aa1 t ow0}),", "tomato"],
    ["{T AH0 M AA1 T OW0}", "{T AH0 M AA1 T OW0}"],
    ["tomato/təˈmɑːtoʊ/.", "tomato"],
    ["tomato{təˈmɑːtəʊ}", "tomato"],
    ["/təˈmɑːtoʊ/", "/təˈmɑːtoʊ/"],
    ["番茄/t ə ˈm ɑ t oʊ/", "番茄"],
  ])("reads %s", (form, text) => {
    expect(say(`one ${form} too`).slice(1)).toEqual([["T AH0 M AA1 T OW0"], ["T UW1"]]);
    expect(texts(`one ${form} too`)).toEqual(["one", text, "too"]);
  });

  it.each([
    ["ˈt͡ʃɜːtʃ", "CH ER1 CH"],
    ["ˈbʌʔn̩", "B AH1 T AH0 N"],
    ["ˈwɔːɾɚ", "W AO1 T ER0"],
    ["ˈnʌt.ˌʃɛɫ", "N AH1 T SH EH2 L"],
    ["əˈraʊnd", "AH0 R AW1 N D"],
    ["red", "R EH D"],
  ])("reads the IPA %s", (ipa, phones) => {
    expect(say(`x/${ipa}/`)).toEqual([[phones]]);
  });

  it("leaves ordinary slashes alone", () => {
    expect(texts("and/or he/she/it and/or 1/2 a / b / c example.com/docs/")).toEqual(
      "and/or he/she/it and/or 1/2 a b c example.com/docs".split(" "),
    );
  });

  it.each([
    ["tomato{T AH XX}", '"XX"'],
    ["tomato{tomahto}", '"tomahto"'],
    ["/ʁuʒ/", "ʁuʒ"],
    ["tomato{}", "no phones"],
  ])("refuses %s", (text, cause) => {
    expect(refusal(text)).toMatchObject(named("unsupported-text", cause));
  });
});

describe("fixed phones", () => {
  it("give one word for each run between spaces", () => {
    const { words } = english.pronounce("WE, wait—a Zzz", [["W_B", "IY0_E"], ["AH1_S"], ["Z"]]);
    expect(words.map((word) => [word.text, ...word.pronunciations.map((variant) => marked(variant))])).toEqual([
      ["WE", "W IY0"],
      ["wait—a", "AH1"],
      ["Zzz", "Z"],
    ]);
  });

  it("must fit the text and the model", () => {
    expect(english.pronounce("a - b", [["AH"], ["B"]]).words).toHaveLength(2);
    expect(refusal("a b", [["AH"]])).toMatchObject(named("bad-lexicon", "2 words"));
    expect(refusal("a", [["QQ_S"]])).toMatchObject(named("bad-lexicon", "QQ_S"));
    expect(refusal("a", [[]])).toMatchObject(named("bad-lexicon", "no phones"));
  });
});

describe("refusals", () => {
  it.each(["", " \n", "...", "?! — “”", "😀", "& % +"])("%j has no words", (text) => {
    expect(refusal(text).code).toBe("empty-text");
  });

  it.each(["你好", "мир", "مرحبا", "٣", "cаt"])("%s is another script", (word) => {
    expect(refusal(`hello ${word}`)).toMatchObject(named("unsupported-text", word));
  });

  it("states its limits", () => {
    expect(english.pronounce("go ".repeat(10_000)).words).toHaveLength(10_000);
    expect(refusal("go ".repeat(10_001))).toMatchObject(named("text-too-long", "10000"));
    expect(refusal("a".repeat(101))).toMatchObject(named("text-too-long", "100"));
    expect(refusal("1990 ".repeat(2000))).toMatchObject(named("text-too-long", "500000 phones"));
    expect(refusal(`a${"\u0301\u0316".repeat(100_000)}`).code).toBe("text-too-long");
    expect(refusal(".".repeat(500_001)).code).toBe("text-too-long");
  });

  it("names a phone that the model lacks", async () => {
    const phones = ENGLISH_PHONES.filter(({ symbol }) => symbol !== "ZH");
    const pronouncer = await loadPronouncer({ phones, language: "en" });
    expect(say("zoo", pronouncer, phones)).toEqual([["Z UW1"]]);
    expect(errorOf(() => pronouncer.pronounce("measure"))).toMatchObject(named("unsupported-text", '"ZH"'));
  });
});

it("gives any text a well-formed prompt or a named error", () => {
  const pieces = [
    ..."aesxi0159 .,:-/$£%'’{}#+=&°½²é—😀",
    "th",
    "km",
    "AH",
    "ə",
    "00",
    "May ",
    " million",
    "\u0301",
    "\ud800",
  ];
  const text = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 }), fc.string({ unit: "binary" }));
  const wellFormed = (input) => {
    let words = [];
    try {
      ({ words } = english.pronounce(input));
    } catch (error) {
      return error instanceof WebgopError;
    }
    return words.every(
      ({ text, pronunciations }) =>
        text !== "" &&
        input.includes(text) &&
        pronunciations.length > 0 &&
        pronunciations.length <= 16 &&
        new Set(pronunciations.map(({ phones }) => phones.join())).size === pronunciations.length &&
        pronunciations.every(
          ({ phones, stress }) =>
            phones.length > 0 && phones.length === stress.length && phones.every((index) => index > 0 && index < 40),
        ),
    );
  };
  fc.assert(fc.property(text, wellFormed), { seed: 1, numRuns: 5000 });
});
