const DIGITS = "零一二三四五六七八九";
/** Up to the thousands of 亿. Anything longer is a code. */
const LONGEST_AMOUNT = 12;
const UNITS: Record<string, string[]> = {
  "%": ["百分之#"],
  "‰": ["千分之#"],
  "°": ["#度"],
  "°C": ["#摄氏度", "#度"],
  "¥": ["#元", "#块"],
  $: ["#美元"],
  "€": ["#欧元"],
  "£": ["#英镑"],
};

const AMOUNT = String.raw`[0-9０-９]+(?:,\d{3}(?!\d))*(?:[.．][0-9０-９]+)*(?:[%％‰℃]|°C?)?`;
/** A number with its signs: an amount, or several in a date, a time, a fraction or a range. */
export const NUMBER = new RegExp(`(?:(?<![\\p{sc=Latin}\\d])[-−])?[¥￥$€£]?${AMOUNT}(?:[-–~～/:：]${AMOUNT})*`, "u");

const oneByOne = (digits: string): string => digits.replace(/\d/g, (digit) => DIGITS[Number(digit)]);

function spelt(amount: number): string {
  const scales = { 亿: 1e8, 万: 1e4, 千: 1e3, 百: 100, 十: 10 };
  const [name, size] = Object.entries(scales).find(([, each]) => amount >= each) ?? [];
  if (!size) return DIGITS[amount];
  const rest = amount % size;
  return spelt(Math.floor(amount / size)) + name + (rest === 0 ? "" : (rest < size / 10 ? "零" : "") + spelt(rest));
}

function cardinal(digits: string): string[] {
  const formal = spelt(Number(digits)).replace(/^一十/, "十");
  const twos = (before: string): string => formal.replace(new RegExp(`(?<![十零])二(?=[${before}])`, "g"), "两");
  return [twos("千万亿"), twos("百千万亿"), formal];
}

function whole(digits: string, before: string, after: string): string[] {
  const code = [oneByOne(digits), oneByOne(digits).replaceAll("一", "幺")];
  if (digits.length > LONGEST_AMOUNT) return code;
  if (/^0\d/.test(digits)) return [...code, ...cardinal(digits)];
  // 两 counts things, and 二 names a place in an order.
  if (digits === "2") return before === "第" || !/[^\P{sc=Han}月日号號楼樓]/u.test(after) ? ["二", "两"] : ["两", "二"];
  if (digits.length < 3) return cardinal(digits);
  const isCode = (digits.length === 4 && after === "年") || digits.length > 9;
  return isCode ? [...code, ...cardinal(digits)] : [...cardinal(digits), ...code];
}

const product = (...parts: string[][]): string[] =>
  parts.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => head + tail)).slice(0, 16));

function amount(written: string, before: string, after: string): string[] {
  const [, prefix, digits, suffix] = /^(\D*)([\d.,]+)(\D*)$/.exec(written) as RegExpExecArray;
  const [first, ...decimals] = digits.replaceAll(",", "").split(".");
  const counted = digits !== first && first.length <= LONGEST_AMOUNT ? cardinal(first) : whole(first, before, after);
  const ways = counted.map((way) => [way, ...decimals.map(oneByOne)].join("点"));
  return (UNITS[prefix || suffix] ?? ["#"]).flatMap((form) => ways.map((way) => form.replace("#", way)));
}

function unsigned(written: string, before: string, after: string): string[] {
  const date = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(written);
  if (date) return product([`${oneByOne(date[1])}年${cardinal(date[3])[0]}月${cardinal(date[4])[0]}`], ["日", "号"]);
  const [, hours, minutes] = /^([01]?\d|2[0-4]):([0-5]\d)$/.exec(written) ?? [];
  if (hours) {
    const past = (minutes < "10" ? "零" : "") + cardinal(minutes)[0];
    const ways = minutes === "00" ? ["", "整"] : [past, `${past}分`, ...(minutes === "30" ? ["半"] : [])];
    return product(whole(String(Number(hours)), "", "点").slice(0, 1), ["点"], ways);
  }
  const pieces = written.split(/([-–~/:])/);
  const parts = pieces.filter((_, i) => i % 2 === 0).map((piece) => amount(piece, before, after));
  if (parts.length === 2 && pieces[1] === "/") return product(parts[1], ["分之"], parts[0]);
  if (parts.length === 2) return product(parts[0], pieces[1] === ":" ? ["比"] : ["到", "至", ""], parts[1]);
  if (parts.length === 1) return parts[0];
  // A telephone number, most likely.
  return whole(`0${written.replace(/\D/g, "")}`, "", "")
    .slice(0, 2)
    .map((way) => way.slice(1));
}

/** The ways to read a match of `NUMBER`, in characters, the usual first. It stands between `before` and `after`. */
export function numberReadings(written: string, before: string, after: string): string[] {
  const [, sign, rest] = /^([-−]?)(.*)$/.exec(written.normalize("NFKC")) as RegExpExecArray;
  const signs = !sign ? [""] : rest.includes("°") || after === "度" ? ["零下", "负"] : ["负", ""];
  return [...new Set(product(signs, unsigned(rest, before, after)))];
}
