import { describe, expect, it } from "vitest";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { describePhone, phoneSetOf } from "../../src/text/phone-set.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";
import { ENGLISH, errorOf, named, say } from "./say.ts";

const load = (...texts) =>
  loadPronouncer(
    ENGLISH,
    texts.map((text) => ({ name: "my.dict", text })),
  );

describe("a user's lexicon", () => {
  it.each(
    Object.entries({
      CMUdict: ";;; comment\nREAD  R AY1 D\nREAD(2)  R OW1 D # rare\nZUB  Z AH1 B\n",
      Kaldi: "<unk> SPN\n!SIL SIL\nread R AY1 D\nread R OW1 D\nzub Z_B AH1_I B_E",
      lexiconp: "read 1.0 R AY1 D\nread 0.25 R OW1 D\nzub 1 Z AH1 B",
      MFA: "<unk>\tspn\nread\t0.99\t0.1\t1.0\t1.02\tɹ ˈaj d\nread\t0.5\t0.1\t1.0\t1.0\tɹ ˈow d\nzub\tz ˈɐ b",
      "plain CSV": 'read,R AY1 D\r\n"read", "R OW1 D"\r\n\r\nzub,Z,AH1,B\r\n',
      "a spreadsheet": 'My words;;\n;;\nNote;Pronunciation;WORD\n"a; b";R AY1 D;read\n;r ow1 d;Read\n;;\n;Z AH1 B;zub',
      "TSV of IPA": "word\tipa\nread\t/ˈraɪd/, /ˈrəʊd/\nzub\tˈzʌb",
      "a header and spaces": "word phones\nread R AY1 D\nread R OW1 D\nzub Z AH1 B",
    }),
  )("replaces the dictionary's entries, as %s", async (_, text) => {
    const pronouncer = await load(text);
    expect(say("Read, zub's book", pronouncer)).toEqual([["R AY1 D", "R OW1 D"], ["Z AH1 B Z"], ["B UH1 K"]]);
    expect(pronouncer.pronounce("zub").warnings).toEqual([]);
  });

  it("holds any spelling, and the last lexicon wins", async () => {
    const pronouncer = await load("21 B\nmüller M\n北京 JH\n__proto__ P\ndr. D\ntwo T", "21 K");
    expect(say("21 MÜLLER 北京 Dr. 2", pronouncer).flat()).toEqual(["K", "M", "JH", "D", "T"]);
  });

  it.each([
    ["a AH0\n\nb B QQ", 'my.dict, line 3: for "b", the model has no phone "QQ"'],
    ["a AH0\nb", "my.dict, line 2"],
    ["My lexicon\na AH0", "my.dict, line 1"],
    ["word,phones\n,AH0", "line 2: the word is missing"],
    ["word,phones\nNew York,N UW1", "more than one word"],
    ["\n;;; nothing\n", "my.dict has no entries"],
  ])("is refused for %j", async (text, message) => {
    await expect(load(text)).rejects.toMatchObject(named("bad-lexicon", message));
  });
});

describe("another language", () => {
  const lexicon = "<unk> spn\nl' l\neau o\ntu t y\nbon b ɔ̃\nмир m i r\n你好 n i x o\n你 n i\n吗 m a";
  const phones = phoneSetOf(lexicon, "lexicon.txt");

  it("takes its phones from the lexicon", () => {
    expect(phones.map(({ symbol }) => symbol).join(" ")).toBe("SIL a b i l m n o r t x y ɔ̃");
    expect(
      phones
        .filter(({ kind }) => kind === "vowel")
        .map(({ ipa }) => ipa)
        .join(" "),
    ).toBe("a i o y ɔ̃");
  });

  it("reads any script and no English", async () => {
    const pronouncer = await loadPronouncer({ phones, language: "other", lexicon });
    expect(say("«L’eau», МИР! 你好吗？ ton/tɔ̃/", pronouncer, phones).flat()).toEqual([
      "l o",
      "m i r",
      "n i x o",
      "m a",
      "t ɔ̃",
    ]);
    expect(errorOf(() => pronouncer.pronounce("tu the 21"))).toMatchObject(named("unsupported-text", '"the", "21"'));
  });

  it("drops stress, keeps tones and cuts unspaced IPA", async () => {
    const symbols = (text) =>
      phoneSetOf(text, "x")
        .map(({ symbol }) => symbol)
        .join(" ");
    expect(symbols("a AH0\nup AH1 P")).toBe("SIL AH P");
    expect(symbols("妈 m a1\n马 m a3")).toBe("SIL a1 a3 m");
    const text = "ciao\tˈt͡ʃaːo\ntot\ttot";
    expect(symbols(text)).toBe("SIL aː o t t͡ʃ");
    const set = phoneSetOf(text, "x");
    const pronouncer = await loadPronouncer({ phones: set, language: "other", lexicon: text });
    expect(say("ciao tot", pronouncer, set).flat()).toEqual(["t͡ʃ aː1 o0", "t o t"]);
  });
});

it("describes phones", () => {
  expect(ENGLISH_PHONES).toHaveLength(40);
  expect(ENGLISH_PHONES.filter(({ kind }) => kind === "vowel")).toHaveLength(15);
  expect(["SIL", "NG", "aa1", "y", "Y", "??"].map(describePhone).map(({ ipa, kind }) => `${ipa} ${kind}`)).toEqual([
    " silence",
    "ŋ consonant",
    "ɑ vowel",
    "y vowel",
    "j consonant",
    "?? consonant",
  ]);
});
