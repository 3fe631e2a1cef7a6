/** The ways to say something, commonest first. Each is dictionary words with spaces between; "a." is the letter. */
export type Readings = string[];

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES: [number, string][] = [
  [1e12, "trillion"],
  [1e9, "billion"],
  [1e6, "million"],
  [1e3, "thousand"],
  [100, "hundred"],
];
/** Past the trillions, people read the digits out. */
const MAX_DIGITS = 15;
const IRREGULAR_ORDINALS = new Map(
  Object.entries({
    one: "first",
    two: "second",
    three: "third",
    five: "fifth",
    eight: "eighth",
    nine: "ninth",
    twelve: "twelfth",
  }),
);

/** One reading of each part, in turn. */
export function inTurn(...parts: (Readings | string)[]): Readings {
  return parts.reduce<Readings>(
    (heads, tails) => heads.flatMap((head) => [tails].flat().map((tail) => `${head} ${tail}`.trim())),
    [""],
  );
}

function words(value: number, and = false): string {
  if (value < 20) return SMALL[value];
  if (value < 100) return TENS[Math.floor(value / 10) - 2] + (value % 10 ? ` ${SMALL[value % 10]}` : "");
  const [unit, name] = SCALES.find(([size]) => value >= size) as [number, string];
  const rest = value % unit;
  return `${words(Math.floor(value / unit), and)} ${name}${rest ? `${and && rest < 100 ? " and" : ""} ${words(rest, and)}` : ""}`;
}

/** An amount: 120 is "one hundred twenty", "one hundred and twenty" or "a hundred and twenty". */
export function cardinal(value: number): Readings {
  const plain = [words(value), words(value, true)];
  const withArticle = value >= 100 ? plain.map((reading) => reading.replace(/^one /, "a ")) : [];
  const hundreds =
    value > 1000 && value < 1e4 && value % 100 === 0 && value % 1000 ? [`${words(value / 100)} hundred`] : [];
  return [...new Set([...plain, ...hundreds, ...withArticle.reverse()])];
}

export function ordinal(value: number): Readings {
  return cardinal(value).map((reading) =>
    reading.replace(/\w+$/, (last) => IRREGULAR_ORDINALS.get(last) ?? `${last.replace(/y$/, "ie")}th`),
  );
}

export function digitByDigit(digits: string): Readings {
  const reading = [...digits].map((digit) => SMALL[Number(digit)]).join(" ");
  return [...new Set([reading, reading.replaceAll("zero", "oh")])];
}

/**
 * A telephone number or a code, where 22 may be "double two" and 777 "triple seven" or "double seven seven". A hyphen
 * parts two runs.
 */
export function asCode(written: string): Readings {
  const runs = written.match(/(\d)\1*/g) ?? [];
  const said = (run: string, style: number): string => {
    const digit = SMALL[Number(run[0])];
    if (run.length === 3 && style > 0)
      return [`triple ${digit}`, `double ${digit} ${digit}`, `${digit} double ${digit}`][style - 1];
    const doubles = style > 0 ? run.length >> 1 : 0;
    return [...new Array(doubles).fill(`double ${digit}`), ...new Array(run.length - 2 * doubles).fill(digit)].join(
      " ",
    );
  };
  const styled = (styleOf: (run: string, i: number) => number): string =>
    runs.map((run, i) => said(run, styleOf(run, i))).join(" ");
  const readings = [0, 1, 2, 3].map((style) => styled(() => style));
  // Some say it of one run and not of another.
  for (const [only, run] of runs.entries())
    if (run.length > 1 && readings.length < 8) readings.push(styled((_, i) => Number(i === only)));
  return [...new Set(readings.flatMap((reading) => [reading, reading.replaceAll("zero", "oh")]))];
}

/** The second half of a year or a time: "oh five", "thirty". */
export function pair(value: number): string {
  return value < 10 ? `oh ${SMALL[value]}` : words(value);
}

/** A bare run of digits, which may be an amount, a year, a room or a code. */
export function wholeNumber(digits: string): Readings {
  if (digits.length > MAX_DIGITS) return digitByDigit(digits);
  const value = Number(digits);
  if (digits.length === 1) return digitByDigit(digits);
  if (digits[0] === "0") return [...digitByDigit(digits), ...(digits.length === 2 ? cardinal(value) : [])];
  if (value < 100) return cardinal(value);
  const [high, low] = [Math.floor(value / 100), value % 100];
  const inPairs = value < 1e4 && value % 1000 ? [`${words(high)} ${low ? pair(low) : "hundred"}`] : [];
  const year = (value >= 1100 && value < 2000) || (value >= 2010 && value < 2100);
  return [...new Set([...(year ? inPairs : []), ...cardinal(value), ...inPairs, ...digitByDigit(digits)])];
}

/** An amount as written: "1,200", "3.14", ".5". */
export function amount(written: string): Readings {
  const [whole, decimals] = written.replaceAll(",", "").split(".");
  const integer = whole.length > MAX_DIGITS ? digitByDigit(whole) : cardinal(Number(whole));
  if (decimals === undefined) return integer;
  const heads = whole === "" ? ["", "zero"] : Number(whole) === 0 ? ["zero", "", "oh"] : integer;
  const asPair = /^[1-9]\d$/.test(decimals) ? [words(Number(decimals))] : [];
  return inTurn(heads, "point", [...digitByDigit(decimals), ...asPair]);
}

export function fraction(numerator: number, denominator: number): Readings {
  const names = denominator === 2 ? ["half"] : [...(denominator === 4 ? ["quarter"] : []), ordinal(denominator)[0]];
  if (numerator === 1)
    return inTurn(["one", /^e/.test(names[0]) ? "an" : "a"], names).concat(denominator === 2 ? "half" : []);
  return inTurn(words(numerator), names.map(plural));
}

export function plural(reading: string): string {
  // The dictionary lacks "fortieths", but any word can take a possessive, which sounds the same.
  if (reading.endsWith("th")) return `${reading}'s`;
  return `${reading.replace(/ty$/, "tie").replace(/half$/, "halve").replace(/x$/, "xe")}s`;
}

/** The value of a Roman numeral from II to XXXIX. */
export function romanValue(letters: string): number | undefined {
  const match = /^(x{0,3})(ix|iv|v?i{0,3})$/.exec(letters);
  if (!match || letters.length < 2) return undefined;
  return 10 * match[1].length + ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"].indexOf(match[2]);
}
