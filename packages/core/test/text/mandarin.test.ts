import { pinyin } from "pinyin-pro";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { toneSpans } from "../../src/rating/tone/spans.ts";
import { advise } from "../../src/text/advice.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";
import { numberReadings } from "../../src/text/zh/numbers.ts";
import { MANDARIN_PHONES } from "../../src/text/zh/phones.ts";
import { parsePinyin, spell, syllableOf, symbolsOf } from "../../src/text/zh/pinyin.ts";
import { practice } from "../../src/text/zh/practice.ts";

const model = { phones: MANDARIN_PHONES, language: "zh" as const };
const mandarin = await loadPronouncer(model);

const wordsOf = (text) => mandarin.pronounce(text).words;
const syllablesOf = (text) => wordsOf(text).flatMap(({ pronunciations }) => pronunciations[0].syllables);
const spelt = (text) =>
  syllablesOf(text)
    .map(({ spelling }) => spelling)
    .join(" ");
const tonesOf = (text) =>
  syllablesOf(text)
    .map(({ tones }) => tones.map(({ tone }) => tone).join(""))
    .join(" ");
const symbols = ({ phones }) => phones.map((phone) => MANDARIN_PHONES[phone].symbol).join(" ");
const soundsOf = (text) => wordsOf(text).map(({ pronunciations }) => pronunciations.map(symbols).join("|"));
const phone = (symbol) => MANDARIN_PHONES.find((each) => each.symbol === symbol);

describe("characters", () => {
  test("each is a word, with its initial, its final and the punctuation after it", () => {
    const words = wordsOf("《学习》很好，对吗？");
    expect(words.map(({ text, boundary }) => text + (boundary ?? ""))).toEqual([
      "学",
      "习",
      "很",
      "好comma",
      "对",
      "吗question",
    ]);
    expect(soundsOf("学资波鱼我有翁")).toEqual(["x üe", "z -i", "b uo", "ü", "uo", "iu", "u eng"]);
  });

  test.each([
    ["银行", "銀行", "yín háng"],
    ["音乐很快乐", "音樂很快樂", "yīn yuè hěn kuài lè"],
    ["校长在长城", "校長在長城", "xiào zhǎng zài cháng chéng"],
    ["睡觉的感觉", "睡覺的感覺", "shuì jiào de gǎn jué"],
    ["头发", "頭髮", "tóu fa"],
    ["银 行", "銀　行", "yín háng"],
  ])("%s and %s are read by word", (simplified, traditional, reading) => {
    expect([spelt(simplified), spelt(traditional)]).toEqual([reading, reading]);
  });

  test("a word settles the reading, and a character alone keeps its common ones", () => {
    expect(soundsOf("长城")[0]).toBe("ch ang");
    expect(soundsOf("长")).toEqual(["ch ang|zh ang"]);
    expect(tonesOf("为")).toBe("24");
  });

  test("every character has phones, but for two hummed interjections", () => {
    const all = Array.from({ length: 0x9fa6 - 0x4e00 }, (_, i) => String.fromCodePoint(0x4e00 + i));
    const readings = new Set(pinyin(all.join(" "), { type: "array", nonZh: "removed" }));
    const lacking = [...readings].map((marked) => syllableOf(marked).letters).filter((letters) => !symbolsOf(letters));
    expect([...new Set(lacking)].sort()).toEqual(["m", "ng"]);
  });

  test("erhua may take the end off a final, and has no tone", () => {
    expect(soundsOf("一点儿")).toEqual(["i", "d ian|d ia", "er"]);
    expect([spelt("哪儿"), tonesOf("花儿"), spelt("女儿"), spelt("儿子")]).toEqual(["nǎ r", "1 ", "nǚ ér", "ér zi"]);
  });

  test("phones typed after a character are its own, and a lexicon's words are found in running text", async () => {
    expect(soundsOf("我很长{zh ang}了")).toEqual(["uo", "h en", "zh ang", "l e|l iao"]);
    const { pronounce } = await loadPronouncer(model, [{ name: "names", text: "单雄 sh an x iong" }]);
    expect(pronounce("他叫单雄吗").words.map(({ text }) => text)).toEqual(["他", "叫", "单雄", "吗"]);
  });
});

test.each([
  ["你好", "23 3"],
  ["你 好", "23 3"],
  ["你，好", "3 3"],
  ["不是", "24 4"],
  ["不好", "4 3"],
  ["一样", "21 4"],
  ["一天", "41 1"],
  ["第一天", "4 14 1"],
  ["统一", "3 1"],
  ["看一看", "4 215 4"],
  ["朋友", "2 53"],
  ["我的", "3 5"],
  ["bù shì", "24 4"],
  ["ni3 hao3 ma", "23 3 5"],
])("the tones of %s are %s, the usual first", (text, tones) => {
  expect(tonesOf(text)).toBe(tones);
});

describe("pinyin", () => {
  test.each([
    ["Nǐhǎo", "Nǐ hǎo", "nǐ hǎo"],
    ["ni3hao3 ma5", "ni3 hao3 ma5", "nǐ hǎo ma"],
    ["Xī'ān xiān", "Xī ān xiān", "xī ān xiān"],
    ["fāngàn fāng’àn", "fān gàn fāng àn", "fān gàn fāng àn"],
    ["nv3 lüe4 jü2 liu4 gui4", "nv3 lüe4 jü2 liu4 gui4", "nǚ lüè jú liù guì"],
    ["huār huar1", "huā r hua r1", "huā r huā r"],
    ["hăo".normalize("NFD"), "hăo".normalize("NFD"), "hǎo"],
    ["我zhǎng大", "我 zhǎng 大", "wǒ zhǎng dà"],
  ])("%s", (text, words, reading) => {
    expect([
      wordsOf(text)
        .map((word) => word.text)
        .join(" "),
      spelt(text),
    ]).toEqual([words, reading]);
  });

  test("marks are placed as the library places them, and read back", () => {
    const random = new Random(1);
    for (let i = 0; i < 200; i++) {
      const marked = pinyin(String.fromCodePoint(0x4e00 + random.integer(20_000)));
      const syllable = syllableOf(marked);
      if (!symbolsOf(syllable.letters)) continue;
      expect(spell(syllable)).toBe(marked);
      expect(parsePinyin(syllable.letters + syllable.tone)).toMatchObject([syllable]);
    }
  });

  test("with no tones at all, they are not judged, and a warning says so", () => {
    expect(tonesOf("ni hao")).toBe(" ");
    expect(mandarin.pronounce("ni hao").warnings).toMatchObject([{ code: "no-tones" }]);
  });

  test.each(["我爱Apple", "ni7", "nǐ3", "rrr", "ありがとう", "𪚥𱍐"])("%s is refused by name", (text) => {
    expect(() => wordsOf(text)).toThrow(expect.objectContaining({ code: "unsupported-text" }));
  });
});

describe("numbers", () => {
  test.each([
    ["0", "", "零"],
    ["15", "", "十五"],
    ["110", "", "一百一十"],
    ["1005", "", "一千零五"],
    ["22,000", "", "两万两千"],
    ["120000", "", "十二万"],
    ["100010", "", "十万零一十"],
    ["300000001", "", "三亿零一"],
    ["2", "个", "两"],
    ["2", "月", "二"],
    ["２０２４", "年", "二零二四"],
    ["3.14", "", "三点一四"],
    ["50%", "", "百分之五十"],
    ["2/3", "", "三分之二"],
    ["2:05", "", "两点零五"],
    ["-5℃", "", "零下五摄氏度"],
    ["3-5", "天", "三到五"],
    ["¥20", "", "二十元"],
    ["2024-10-01", "", "二零二四年十月一日"],
    ["010-123-45", "", "零一零一二三四五"],
  ])("%s before '%s' is %s", (written, after, reading) => {
    expect(numberReadings(written, "", after)[0]).toBe(reading);
  });

  test("a number is one word, with each of its readings", () => {
    const [, number] = wordsOf("有200人");
    const readings = number.pronunciations.map(({ syllables }) => syllables.map(({ spelling }) => spelling).join(" "));
    expect([number.text, ...readings]).toEqual(["200", "èr bǎi", "liǎng bǎi", "èr líng líng"]);
  });

  test("any mixture is read, or refused by name", () => {
    const random = new Random(2);
    const pieces = [..."0129２.,:/-–~%°¥$ 儿一不々年〇aǎrn'，《{}", "℃", "hao", "𠀀", "\ufe00"];
    for (let i = 0; i < 400; i++) {
      const text = Array.from({ length: 1 + random.integer(7) }, () => random.choose(pieces)).join("");
      let words = [];
      try {
        words = wordsOf(text);
      } catch (error) {
        expect(error.code, text).toMatch(/^(unsupported|empty)-text$/);
      }
      for (const { phones, syllables = [phones] } of words.flatMap((word) => word.pronunciations)) {
        expect(phones.length, text).toBeGreaterThan(0);
        expect(
          syllables.reduce((total, { length }) => total + length, 0),
          text,
        ).toBe(phones.length);
      }
    }
  });
});

test.each([
  ["p", "b", "air-aspirated"],
  ["z", "c", "air-unaspirated"],
  ["zh", "z", "close-retroflex"],
  ["ing", "in", "end-ng"],
  ["ü", "u", "tongue-forward"],
])("advice on %s for %s names the difference", (expected, heard, step) => {
  expect(advise(phone(expected), phone(heard), mandarin.phonology).guidance.steps).toEqual([step]);
});

test("practice sentences hold the sounds that they drill, and a family's characters differ in one sound", () => {
  for (const { text, focus } of practice.sentences) {
    expect(soundsOf(text).join(" ").split(/[ |]/), text).toEqual(expect.arrayContaining(focus));
  }
  for (const family of practice.minimalPairs) {
    const rests = [...family].map(([ipa, character]) => {
      const [{ phones }] = wordsOf(character)[0].pronunciations;
      const sounds = phones.map((each) => MANDARIN_PHONES[each].ipa);
      return sounds.with(sounds.indexOf(ipa), "_").join(" ") + tonesOf(character)[0];
    });
    expect(new Set(rests)).toEqual(new Set([rests[0]]));
  }
});

test("a span is a syllable from its initial on, with any erhua after it", () => {
  const words = wordsOf("15 花儿 爱");
  const segments = words
    .flatMap(({ pronunciations }, word) => pronunciations[0].phones.map((_, index) => ({ word, index })))
    .map((node, i) => ({ node: { ...node, kind: "phone", pronunciation: 0 }, start: 5 * i, end: 5 * i + 5 }));
  expect(toneSpans(segments, words, 2)).toEqual([
    { word: 0, syllable: 0, start: 0, rhyme: 10, end: 20, tones: [2] },
    { word: 0, syllable: 1, start: 20, rhyme: 20, end: 30, tones: [3] },
    { word: 1, syllable: 0, start: 30, rhyme: 40, end: 60, tones: [1] },
    { word: 3, syllable: 0, start: 60, rhyme: 60, end: 70, tones: [4] },
  ]);
});
