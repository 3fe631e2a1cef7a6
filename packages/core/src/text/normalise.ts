import { ABBREVIATIONS, CURRENCIES, MONTHS, NEAR_NUMBERS, SYMBOLS, TITLES, UNITS } from "./abbreviations.ts";
import {
  amount,
  cardinal,
  digitByDigit,
  fraction,
  inTurn,
  ordinal,
  pair,
  plural,
  type Readings,
  romanValue,
  wholeNumber,
} from "./numbers.ts";

/** A token's neighbours, as look-up keys; "" at either end of the prompt. */
export interface Context {
  previous: string;
  next: string;
  /** Whether a full stop follows the token. */
  dotted: boolean;
}

/** Each gets the pattern's groups, and may decline. */
type Rule = [pattern: RegExp, read: (groups: string[], context: Context) => Readings | undefined];

const AMOUNT = String.raw`(?:(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)`;
const CURRENCY = `[${[...CURRENCIES.keys()].join("")}]`;
const PRICE = new RegExp(`^${CURRENCY}${AMOUNT}$`);
const SCALE = /^(thousand|million|billion|trillion)$/;
const SCALE_LETTERS = new Map(Object.entries({ k: "thousand", m: "million", b: "billion", bn: "billion" }));

/** Tried in order at each place in a token. */
const RULES: Rule[] = [
  [/^(\d{4})-(\d\d)-(\d\d)$/y, ([year, month, day]) => date(month, day, year)],
  [
    /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)$/y,
    ([a, , b, year]) => nonEmpty([...(date(a, b, year) ?? []), ...(date(b, a, year) ?? [])]),
  ],
  // Telephone numbers, but not ranges such as 500-1000.
  [/^(?!\d+0-\d+00$)((?:\d-)?(?:\d{3}-){1,2}\d{4})$/y, ([number]) => digitByDigit(number.replaceAll("-", ""))],
  [/(\d\d?):([0-5]\d)(?!\d)/y, ([hour, minute]) => time(Number(hour), Number(minute))],
  [
    new RegExp(`(${CURRENCY})(${AMOUNT})(?:(k|m|bn?)\\b)?`, "y"),
    ([currency, value, letter], { next }) => {
      if (letter) return inTurn(amount(value), SCALE_LETTERS.get(letter) ?? "", [unitOf(currency, false), ""]);
      return SCALE.test(next) ? amount(value) : money(currency, value);
    },
  ],
  [new RegExp(`(${AMOUNT})(${CURRENCY})`, "y"), ([value, currency]) => money(currency, value)],
  [
    /(\d{1,3}(?:,\d{3}){1,3}|\d{1,12})(?:st|nd|rd|th)\b/y,
    ([digits], context) => nth(Number(digits.replaceAll(",", "")), context),
  ],
  [
    /(\d{1,3}0)'?s\b/y,
    ([digits]) =>
      wholeNumber(digits)
        .filter((reading) => !/(zero|oh)$/.test(reading))
        .map(plural),
  ],
  [
    /(?<![\d/])(\d{1,2})\/(\d{1,3})(?![\d/])/y,
    ([above, below], context) => slashed(Number(above), Number(below), context),
  ],
  [
    /([¼-¾⅐-⅞])/y,
    ([sign]) => {
      const [above, below] = sign.normalize("NFKC").split("⁄").map(Number);
      return fraction(above, below);
    },
  ],
  [
    new RegExp(`(${AMOUNT})-?(km/h|[a-z]+)$`, "y"),
    ([value, letters]) => {
      const unit = unitReadings(letters, value) ?? (/^[ap]m$/.test(letters) ? [spelled(letters)] : undefined);
      return unit && inTurn(amount(value), unit);
    },
  ],
  [/(\d+)(?=[¼-¾⅐-⅞])/y, ([digits]) => inTurn(amount(digits), "and")],
  [/(\d+)(?=(?:\.\d+){2})/y, ([digits]) => wholeNumber(digits)],
  [
    new RegExp(`(?<![a-z\\d])(?=\\.)(${AMOUNT})|(?<!\\.)(?=\\d)(${AMOUNT})|(\\d+)`, "y"),
    (groups, context) => {
      const written = groups.find(Boolean) as string;
      return /\D/.test(written) ? amount(written) : [...wholeNumber(written), ...dayOfMonth(Number(written), context)];
    },
  ],
  [/°([cf])\b/y, ([scale]) => inTurn("degrees", [scale === "c" ? "celsius" : "fahrenheit", `${scale}.`, ""])],
  [/((?:[a-z]\.)+[a-z])(?![a-z])/y, ([letters]) => [spelled(letters)]],
  [/^([a-z]{1,2})&([a-z]{1,2})$/y, ([first, second]) => inTurn(spelled(first), "and", spelled(second))],
  [/([a-z]+(?:'[a-z]+)*)/y, ([word]) => [word]],
  [/^-(?=[\d.\p{Sc}])/uy, () => ["minus", "negative"]],
  [/(?<=[\d%])-(?=[\d\p{Sc}])/uy, () => ["to", "", "minus"]],
  [/(?<=\d)\.(?=\d)/y, () => ["point", "dot"]],
  [/(?<=[a-z\d])\.(?=[a-z])/y, () => ["", "dot"]],
  [/(?<=\d)\*(?=\d)/y, () => ["times"]],
  [/(?<=\d):(?=\d)/y, () => ["", "to"]],
  [/(?<=\d)\/(?=[a-z])/y, () => ["per", "a"]],
  [/#(?=\d)/y, () => ["number"]],
  [/(?<=[a-g])#$/y, () => ["sharp"]],
  [/=+/y, () => ["equals", "is"]],
  [/(.)/suy, ([symbol]) => SYMBOLS.get(symbol) ?? CURRENCIES.get(symbol)?.slice(0, 2).reverse() ?? [""]],
];

/** A token's parts in order, each with the ways to say it. `key` is in lower case and has no accents. */
export function spokenParts(key: string, context: Context): Readings[] {
  const parts: Readings[] = [];
  for (let at = 0; at < key.length; ) {
    for (const [pattern, read] of RULES) {
      pattern.lastIndex = at;
      const match = pattern.exec(key);
      const readings = match && read(match.slice(1), context);
      if (!readings) continue;
      if (readings.some(Boolean)) parts.push(readings);
      at += match[0].length;
      break;
    }
  }
  return parts;
}

/** What a token stands for if it is an abbreviation here.  */
export function expansionOf(key: string, context: Context): Readings | undefined {
  const { previous } = context;
  const afterNumber = /^[\d.,]*\d$/.test(previous);
  const unit = afterNumber ? unitReadings(key, previous) : undefined;
  if (unit) return unit;
  if (SCALE.test(key) && PRICE.test(previous)) return inTurn(key, [unitOf(previous[0], false), ""]);
  if (/^[ap]m$/.test(key) && /\d$/.test(previous)) return [spelled(key)];
  const numeral = romanValue(key);
  if (numeral) return [...cardinal(numeral), ...inTurn(["the", ""], ordinal(numeral)), spelled(key)];
  return ambiguousAbbreviation(key, context) ?? ABBREVIATIONS.get(key);
}

/** Whether a full stop after the token belongs to it. */
export function isAbbreviation(key: string, context: Context): boolean {
  return ABBREVIATIONS.has(key) || ambiguousAbbreviation(key, context) !== undefined;
}

function ambiguousAbbreviation(key: string, { previous, next, dotted }: Context): Readings | undefined {
  if (dotted && next && TITLES.has(key)) return TITLES.get(key);
  const byNumber = (/^\d/.test(next) && (dotted || key !== "no")) || (/^\d/.test(previous) && isMonth(key));
  return byNumber ? NEAR_NUMBERS.get(key) : undefined;
}

/** Letter by letter. */
export function spelled(letters: string): string {
  return (letters.match(/[a-z]/g) ?? []).map((letter) => `${letter}.`).join(" ");
}

function nonEmpty(readings: Readings): Readings | undefined {
  return readings.length > 0 ? readings : undefined;
}

function unitReadings(key: string, value: string): Readings | undefined {
  const names = UNITS.get(key);
  if (!names) return key === "mph" || key === "km/h" ? ABBREVIATIONS.get(key) : undefined;
  // "A 5 km race" has the singular.
  return [...(value === "1" ? [] : [names[1]]), names[0], ...(key.length < 3 ? [spelled(key)] : [])];
}

function unitOf(currency: string, one: boolean): string {
  return (CURRENCIES.get(currency) as Readings)[one ? 0 : 1];
}

function money(currency: string, value: string): Readings {
  const [, , cent, cents] = CURRENCIES.get(currency) as Readings;
  const [whole, decimals = "00"] = value.split(".");
  if (decimals.length > 2 || (!cent && Number(decimals) > 0)) return inTurn(amount(value), unitOf(currency, false));
  const change = Number(decimals.padEnd(2, "0"));
  const units = amount(whole || "0");
  const main = inTurn(whole === "1" ? ["one", "a"] : units, unitOf(currency, whole === "1"));
  // "A $5 bill" has the singular.
  if (change === 0) return [...main, ...inTurn(units[0], unitOf(currency, true))];
  const small = inTurn(cardinal(change), change === 1 ? cent : cents);
  if (Number(whole) === 0) return small;
  return main.flatMap((head, i) => [
    ...inTurn(head, ["and", ""], small),
    ...inTurn([head, units[i] ?? units[0]], pair(change)),
  ]);
}

function time(hour: number, minute: number): Readings | undefined {
  if (hour > 24) return undefined;
  const onClock = (value: number): string => cardinal(value % 12 || 12)[0];
  const hours = [...new Set([cardinal(hour)[0], onClock(hour)])];
  if (minute === 0)
    return [...inTurn(onClock(hour), ["o'clock", ""]), ...(hour > 12 ? inTurn(hours[0], ["hundred", ""]) : [])];
  const readings = inTurn(hours, pair(minute));
  if (minute % 5) return readings;
  const span = Math.min(minute, 60 - minute);
  const name = span === 30 ? "half" : span === 15 ? ["quarter", "a quarter"] : cardinal(span);
  return [...readings, ...inTurn(name, minute <= 30 ? `past ${onClock(hour)}` : `to ${onClock(hour + 1)}`)];
}

function date(month: string, day: string, year: string): Readings | undefined {
  const name = MONTHS[Number(month) - 1];
  if (!name || Number(day) < 1 || Number(day) > 31) return undefined;
  const days = ordinal(Number(day));
  return inTurn([...inTurn(name, days), ...inTurn("the", days, "of", name)], wholeNumber(year).slice(0, 2));
}

function isMonth(key: string): boolean {
  return MONTHS.some((month) => month === key || month.slice(0, 3) === key) || key === "sept";
}

/** "May 5" is "May fifth" or "May the fifth", and "5 May" is "the fifth of May". */
function dayOfMonth(day: number, { previous, next }: Context): Readings {
  if (day < 1 || day > 31) return [];
  if (isMonth(next)) return inTurn(previous === "the" ? "" : ["the", ""], ordinal(day), ["of", ""]);
  return isMonth(previous) ? inTurn(["", "the"], ordinal(day)) : [];
}

function nth(value: number, context: Context): Readings {
  return [...ordinal(value), ...dayOfMonth(value, context)];
}

/** "3/4" is a fraction, "24/7" two numbers, and "9/10" may be a mark. */
function slashed(above: number, below: number, { previous }: Context): Readings {
  const plain = inTurn(cardinal(above)[0], ["", "over", "out of"], cardinal(below)[0]);
  if (above === 0 || above >= below) return plain;
  return [...inTurn(/^\d+$/.test(previous) ? ["and", ""] : "", fraction(above, below)), ...plain];
}
