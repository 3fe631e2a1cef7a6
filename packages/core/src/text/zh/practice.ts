import { LEVELS, type Level, type Practice } from "../pack.ts";
import { MANDARIN_PHONES } from "./phones.ts";

const BY_LEVEL: Record<Level, [focus: string, text: string][]> = {
  Starter: [
    ["n h", "你好，很高兴认识你。"],
    ["m", "妈妈明天买米。"],
    ["b p", "爸爸不怕跑步。"],
    ["d t", "他的弟弟在听电台。"],
    ["g k", "哥哥喜欢看狗。"],
    ["e", "我渴了，想喝可乐。"],
    ["ao", "老师早上好。"],
    ["ai f", "我爱吃白菜和米饭。"],
    ["uo", "我坐火车去中国。"],
    ["ia j", "我家有九个人。"],
  ],
  Everyday: [
    ["q", "请问，这件衣服多少钱？"],
    ["x", "下个星期学校休息。"],
    ["zh", "这张桌子真重。"],
    ["ch", "我常常在车站吃午餐。"],
    ["sh -i", "老师说十点上课。"],
    ["z c", "昨天的早餐是自己做的。"],
    ["r", "今天很热，人也很多。"],
    ["ü", "下雨了，女儿不去旅行。"],
    ["ing in", "请你听一听这首新歌。"],
    ["ang an", "晚上我们去商场看看。"],
    ["er", "他的儿子今年十二岁。"],
  ],
  Challenge: [
    ["s sh", "三十四个学生在宿舍收拾书包。"],
    ["n l", "那位老奶奶拿来了两篮绿柠檬。"],
    ["üe üan", "这个月全校的学生都去公园听音乐。"],
    ["j q x", "谢小姐骑自行车去机场接亲戚。"],
    ["zh ch", "厨师正在厨房里准备中餐。"],
    ["eng ong", "冬天的风很冷，城东的灯很红。"],
    ["ui iu", "六点以后，会有朋友来修水管。"],
    ["uang uan", "船长穿着黄外套站在窗边。"],
  ],
  "Minimal pairs": [
    ["m a", "妈，麻，马，骂。"],
    ["t ang", "汤，糖，躺，烫。"],
    ["m ai", "我要买书，他要卖书。"],
    ["s sh", "四十，十四。"],
    ["z zh", "资源，支援。"],
    ["b p", "肚子饱了，兔子跑了。"],
    ["n l", "男子，篮子。"],
    ["u ü", "路，绿，努，女。"],
    ["in ing", "金鱼，鲸鱼。"],
  ],
};

/** The characters of a family share their tone too. */
const FAMILIES = [
  "b 饱, p 跑, d 岛, t 讨, n 脑, l 老, g 稿, k 考, h 好, zh 找, ch 炒, r 扰, z 早, c 草",
  "b 布, p 瀑, m 木, f 父, d 肚, t 兔, n 怒, l 路, g 故, k 裤, h 户, zh 住, ch 触, sh 树, r 入, c 醋, s 素",
  "j 鸡, q 七, x 西, d 低, t 踢",
  "zh 知, ch 吃, sh 师, z 资, s 丝",
  "a 八, i 逼, ao 包, ei 杯, an 班, ang 帮, in 宾, ing 冰, ian 边, iao 标, uo 波",
  "i 力, u 路, ü 绿, e 乐, ei 累, ai 赖, ou 漏, iu 六, ie 列, üe 略, uo 落, an 烂, ang 浪, ian 练, iang 亮, uan 乱, un 论",
  "i 西, ü 需, in 心, ing 星, ian 先, iang 香, ia 虾, ie 些, üe 靴, iu 休, üan 宣, ün 熏, iong 胸",
  "-i 知, e 遮, u 猪, en 真, eng 争, ong 中, ou 周, uo 桌, ui 追, ua 抓, uan 专, uang 装",
];

const IPA = new Map(MANDARIN_PHONES.map(({ symbol, ipa }) => [symbol, ipa]));

function familyOf(line: string): Map<string, string> {
  const entries = line.split(", ").map((entry) => entry.split(" "));
  return new Map(entries.map(([symbol, character]) => [IPA.get(symbol) ?? symbol, character]));
}

export const practice: Practice = {
  sentences: LEVELS.flatMap((level) =>
    BY_LEVEL[level].map(([focus, text]) => ({ level, text, focus: focus.split(" ") })),
  ),
  minimalPairs: FAMILIES.map(familyOf),
  ipa: IPA,
};
