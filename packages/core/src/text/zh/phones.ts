import { type Articulation, articulationOf, type Phone, type Vowel } from "../articulation.ts";

/** Symbol, IPA and an everyday word. A syllable is an optional initial and a final, under their names in pinyin. */
const INITIALS = `b p 八bā, p pʰ 怕pà, m m 妈mā, f f 发fā, d t 大dà, t tʰ 他tā, n n 你nǐ, l l 来lái, g k 高gāo, k kʰ 看kàn,
  h x 好hǎo, j tɕ 鸡jī, q tɕʰ 七qī, x ɕ 西xī, zh ʈʂ 中zhōng, ch ʈʂʰ 吃chī, sh ʂ 是shì, r ʐ 热rè, z ts 在zài, c tsʰ 菜cài,
  s s 三sān`;
/** "-i" is the buzzed vowel of zi and zhi. The o of bo, po, mo and fo is uo. */
const FINALS = `a a 大dà, e ɤ 喝hē, ai aɪ 爱ài, ei eɪ 黑hēi, ao aʊ 好hǎo, ou oʊ 口kǒu, an an 三sān, en ən 很hěn, ang ɑŋ 忙máng,
  eng əŋ 冷lěng, ong ʊŋ 红hóng, er ɚ 二èr, -i ɨ 四sì, i i 你nǐ, ia ja 家jiā, ie jɛ 写xiě, iao jaʊ 小xiǎo, iu joʊ 六liù,
  ian jɛn 天tiān, in in 心xīn, iang jɑŋ 想xiǎng, ing iŋ 听tīng, iong jʊŋ 熊xióng, u u 书shū, ua wa 花huā, uo wo 多duō,
  uai waɪ 快kuài, ui weɪ 水shuǐ, uan wan 关guān, un wən 春chūn, uang wɑŋ 黄huáng, ü y 女nǚ, üe ɥɛ 学xué, üan ɥɛn 全quán,
  ün yn 军jūn`;

const rowsOf = (table: string): string[][] => table.split(/,\s+/).map((row) => row.split(" "));
const charted = (ipa: string, kind: Phone["kind"]): Articulation | undefined =>
  articulationOf({ symbol: ipa, ipa, kind });

function initialOf([symbol, ipa]: string[]): Phone {
  const plain = charted(ipa, "consonant");
  const phone: Phone = { symbol, ipa, kind: "consonant" };
  if (plain?.kind !== "consonant" || !ipa.endsWith("ʰ")) return phone;
  const { place, manner, voiced } = plain;
  return { ...phone, articulation: { kind: "consonant", place, manner, voiced, aspirated: true } };
}

function finalOf([symbol, ipa]: string[]): Phone {
  const [, glide, nucleus, nasal] = /^([jwɥ]?)(.+?)([nŋ]?)$/.exec(ipa) as RegExpExecArray;
  const articulation = { ...(charted(nucleus, "vowel") as Vowel) };
  if (glide) articulation.onglide = charted("iuy"["jwɥ".indexOf(glide)], "vowel") as Vowel;
  if (nasal) articulation.coda = nasal === "n" ? "alveolar" : "velar";
  return { symbol, ipa, kind: "vowel", articulation };
}

export const MANDARIN_PHONES: Phone[] = [
  { symbol: "SIL", ipa: "", kind: "silence" },
  ...rowsOf(INITIALS).map(initialOf),
  ...rowsOf(FINALS).map(finalOf),
];

/** By symbol: a character and its pinyin. */
export const EXAMPLES = new Map(
  rowsOf(`${INITIALS}, ${FINALS}`).map(([symbol, , word]) => [symbol, `${word[0]} ${word.slice(1)}`]),
);
