import { NEUTRAL, type Syllable, syllableOf, symbolsOf } from "./pinyin.ts";

/** One character, or one syllable of typed pinyin. */
export interface Morpheme {
  /** In its simplified form. Typed pinyin has none. */
  character?: string;
  /** The usual one first. None if no dictionary has it. */
  readings: Syllable[];
}

function tableOf(entries: string): Map<string, Syllable[]> {
  const rows = entries.trim().split(/\s+/);
  return new Map(rows.map((row) => [row[0], row.slice(1).split("/").map(syllableOf)]));
}

/** Outside a dictionary's word only grammar or a name tells these readings apart, so each is accepted. */
const ALONE = tableOf(`
  为wéi/wèi 地de/dì 得de/dé/děi 长cháng/zhǎng 都dōu/dū 还hái/huán 行xíng/háng 重zhòng/chóng 只zhǐ/zhī 种zhǒng/zhòng
  教jiāo/jiào 曾céng/zēng 朝cháo/zhāo 任rèn/rén 了le/liǎo 着zhe/zháo/zhuó 著zhe/zhù/zháo/zhuó 乾qián/gān 干gàn/gān
  分fēn/fèn 间jiān/jiàn 当dāng/dàng 将jiāng/jiàng 相xiāng/xiàng 数shù/shǔ 乐lè/yuè 传chuán/zhuàn 应yīng/yìng 处chù/chǔ
  少shǎo/shào 调diào/tiáo 转zhuǎn/zhuàn 量liàng/liáng 空kōng/kòng 倒dào/dǎo 背bèi/bēi 弹tán/dàn 藏cáng/zàng 假jiǎ/jià
  差chà/chā 便biàn/pián 觉jué/jiào 发fā/fà 曲qǔ/qū 兴xīng/xìng 华huá/huà 单dān/shàn 查chá/zhā 塞sāi/sài/sè 勒lè/lēi
  蒙méng/měng 角jiǎo/jué 供gōng/gòng 担dān/dàn 济jì/jǐ 宁níng/nìng 场chǎng/cháng 阿ā/ē 亲qīn 子zǐ/zi 过guò/guo 头tóu/tou
  系xì/jì 解jiě/xiè 佛fó/fú 什shí/shén 卷juǎn/juàn 散sàn/sǎn 圈quān/juàn 盛shèng/chéng 降jiàng/xiáng 率lǜ/shuài 划huà/huá
  载zài/zǎi 冠guān/guàn 漂piāo/piǎo 切qiē/qiè 尽jìn/jǐn 磨mó/mò 缝féng/fèng 扇shàn/shān 铺pù/pū 薄báo/bó 露lù/lòu 喂wèi/wéi
  奇qí/jī 柏bǎi/bó 泊bó/pō 燕yàn/yān 仇chóu/qiú 朴pǔ/piáo 纪jì/jǐ 监jiān/jiàn 舍shè/shě 弄nòng/lòng 啊a/ā/á/ǎ/à 哦ò/ó/é`);

/** What natives say in any word, beside the dictionary's reading. */
const ANYWHERE = tableOf(`
  这zhè/zhèi 那nà/nèi 哪nǎ/něi 谁shéi/shuí 熟shú/shóu 血xuè/xiě/xuě 嗯ēn/én/ěn/èn 个gè/ge 上shàng/shang 里lǐ/li 边biān/bian`);

/** The library's table lacks these. */
const MORE_FORMS: Record<string, string> = { 爲: "为", 裏: "里", 妳: "你", 〇: "零", 衆: "众" };

/** Gives a run of Chinese characters their readings, by the words that they make. */
export type CharacterReader = (characters: string[]) => Morpheme[];

let loading: Promise<CharacterReader> | undefined;

export function loadCharacters(): Promise<CharacterReader> {
  loading ??= import("./vendor.ts").then(readerOf, (error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

function readerOf(vendor: typeof import("./vendor.ts")): CharacterReader {
  vendor.addDict(vendor.modernWords);
  const forms: Record<string, string> = { ...vendor.simplifiedForms, ...MORE_FORMS };
  const wordsOf = (text: string): { origin: string; result: string }[][] =>
    vendor.segment(text, { toneSandhi: false, format: vendor.OutputFormat.AllArray });

  function morphemeOf(character: string, marked: string, alone: boolean): Morpheme {
    // Sandhi comes later, and the dictionary has it in some words only.
    const listed = syllableOf({ 一: "yī", 不: "bù" }[character] ?? marked);
    const readings = [...((alone && ALONE.get(character)) || [listed]), ...(ANYWHERE.get(character) ?? [])];
    if (!alone && listed.tone === NEUTRAL) {
      // Careful readers, and most in Taiwan, give such a syllable its own tone.
      const own = [...(ALONE.get(character) ?? []), syllableOf(wordsOf(character)[0][0].result)];
      readings.push(...own.filter(({ letters }) => letters === listed.letters));
    }
    if (character === "儿" && (alone || listed.tone === NEUTRAL)) readings.unshift({ letters: "r" });
    return { character, readings: readings.filter(({ letters }) => symbolsOf(letters)) };
  }

  return (characters) => {
    const simplified = characters.map((written, i) => {
      // This leaves out a variation selector, and turns a radical or a compatibility form into its character.
      const [character] = (written === "々" ? (characters[i - 1] ?? written) : written).normalize("NFKC");
      return forms[character] ?? character;
    });
    return wordsOf(simplified.join("")).flatMap((word) =>
      word.map(({ origin, result }) => morphemeOf(origin, result, word.length === 1)),
    );
  };
}
