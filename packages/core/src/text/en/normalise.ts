import { ABBREVIATIONS, CURRENCIES, NEAR_NUMBERS, SYMBOLS, TITLES, UNITS } from "./abbreviations.ts";
import { calendarName, date, interleaved, isDay, isMonth, shortName, time } from "./calendar.ts";
import {
  amount,
  asCode,
  cardinal,
  fraction,
  inTurn,
  ordinal,
  pair,
  plural,
  type Readings,
  romanValue,
  wholeNumber,
} from "./numbers.ts";
import { compoundUnit, exponent } from "./units.ts";

/** A token's neighbours, as look-up keys; "" at either end of the prompt. */
export interface Context {
  previous: string;
  next: string;
  /** Whether a full stop follows the token. */
  dotted: boolean;
  /** Whether a dash stands between it and the token before. */
  dashed?: boolean;
  dayFirst?: boolean;
}

/** Each gets the pattern's groups, and may decline. */
type Rule = [pattern: RegExp, read: (groups: string[], context: Context) => Readings | undefined];

const AMOUNT = String.raw`(?:(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)`;
const CURRENCY = `[${[...CURRENCIES.keys()].join("")}]`;
const PRICE = new RegExp(`^${CURRENCY}${AMOUNT}$`);
const SCALE = /^(thousand|million|billion|trillion)$/;
const SCALE_LETTERS = new Map(Object.entries({ k: "thousand", m: "million", b: "billion", bn: "billion" }));

const RANGE = ["to", "through", "", "till", "until"];
const BEFORE_TIME = /^(at|by|from|to|till|until|before|after|around|about|between|and|since|is|it's|was)$/;
const AFTER_TIME = /^([ap]\.?m|o'clock|sharp|tomorrow|today|tonight)$/;
const HALF_DAY = /^[ap]\.?m$/;

/** Tried in order at each place in a token. */
const RULES: Rule[] = [
  [
    /^(\d{1,4}|[a-z]{3,9})([/.-])(\d\d?|[a-z]{3,9})\2(\d{1,4})$/y,
    ([a, , b, c], { dayFirst }) => nonEmpty(date([a, b, c], dayFirst)),
  ],
  [/^(\d\d?)([a-z]{3})(\d{4}|\d\d)$/y, (fields, { dayFirst }) => nonEmpty(date(fields, dayFirst))],
  [
    /^(?=.*[a-z])(\d{1,4}|[a-z]{3,9})[/-](\d{1,4}|[a-z]{3,9})$/y,
    (fields, { dayFirst }) => nonEmpty(date(fields, dayFirst)),
  ],
  // A month of a year, but not a season such as 2010/11.
  [/^(\d\d?)[/-]((?:19|20)\d\d)$/y, (fields) => nonEmpty(date(fields))],
  [
    /^((?:19|20)(\d\d))[/-](\d\d)$/y,
    ([year, short, month]) => (Number(month) === Number(short) + 1 ? undefined : nonEmpty(date([year, month]))),
  ],
  [/^([a-z]{3,9})\.?([/-])([a-z]{3,9})$/y, ([first, mark, last]) => calendarRange(first, mark, last)],
  [
    /^(\d\d?)(?:st|nd|rd|th)?-(\d\d?)(?:st|nd|rd|th)?$/y,
    ([first, last], context) => dayRange(Number(first), Number(last), context),
  ],
  // Telephone numbers, but not ranges such as 500-1000.
  [/^(?!\d+0-\d+00$)((?:\d-)?(?:\d{3}-){1,2}\d{4})$/y, ([number]) => asCode(number)],
  [
    /(?<![\d.:])(\d\d?)(?:[.:]?([0-5]\d))?([ap])\.?m\b\.?/y,
    ([hour, minute, half]) => {
      const readings = minute ? time(Number(hour), Number(minute)) : cardinal(Number(hour));
      return readings && inTurn(readings, halfDay(half));
    },
  ],
  [/(\d\d?)[:h]([0-5]\d)(?!\d)/y, ([hour, minute]) => time(Number(hour), Number(minute))],
  [
    /(?<=^|\d-|m-)(\d\d?)\.([0-5]\d)(?=$|(-\d))/y,
    ([hour, minute, range], context) => dottedTime(hour, minute, range !== undefined, context),
  ],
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
    new RegExp(String.raw`(${AMOUNT})-?([a-z][a-z\d²³^./]*)$`, "y"),
    ([value, letters]) => {
      const unit = unitReadings(letters, value);
      return unit && inTurn(amount(value), unit);
    },
  ],
  [/(\d+)(?=[¼-¾⅐-⅞])/y, ([digits]) => inTurn(amount(digits), "and")],
  [/(\d+)(?=(?:\.\d+){2})/y, ([digits]) => wholeNumber(digits)],
  [
    new RegExp(`(?<![a-z\\d])(?=\\.)(${AMOUNT})|(?<!\\.)(?=\\d)(${AMOUNT})|(\\d+)`, "y"),
    (groups, context) => {
      const written = groups.find(Boolean) as string;
      return /\D/.test(written)
        ? amount(written)
        : [
            ...wholeNumber(written),
            ...(/(\d)\1/.test(written) ? asCode(written) : []),
            ...dayOfMonth(Number(written), context),
          ];
    },
  ],
  [/(?<=^|\d\/)([a-z]+(?:[²³]|\^[23]))$/y, ([unit]) => compoundUnit(unit)],
  [/(?<=\d\/)([a-z]+[23]?)$/y, ([unit]) => compoundUnit(unit) ?? UNITS.get(unit)?.slice(0, 1)],
  [/(?<=\d|(?<![a-z])[a-z]|\))(\^-?\d{1,3}|⁻?[⁰¹²³⁴-⁹]{1,3})/y, ([written]) => exponent(written)],
  [/°([cf])\b/y, ([scale]) => inTurn("degrees", [scale === "c" ? "celsius" : "fahrenheit", `${scale}.`, ""])],
  [/((?:[a-z]\.)+[a-z])(?![a-z])/y, ([letters]) => [spelled(letters)]],
  [/^([a-z]{1,2})&([a-z]{1,2})$/y, ([first, second]) => inTurn(spelled(first), "and", spelled(second))],
  [/([a-z]+(?:'[a-z]+)*)/y, ([word]) => [word]],
  [/^-(?=[\d.\p{Sc}])/uy, () => ["minus", "negative"]],
  [/(?<=[\d%])-(?=[\d\p{Sc}])/uy, () => ["to", "", "minus"]],
  [/(?<=\d(?:[ap]\.?m\.?|st|nd|rd|th))-(?=\d|noon|midnight)|(?<=noon)-(?=\d)/y, () => RANGE],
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
  const { previous, next } = context;
  if ((key === "sq" || key === "cu") && (UNITS.has(next) || next === "in")) return [key === "sq" ? "square" : "cubic"];
  if (key === "in" && /^(sq|cu)$/.test(previous)) return ["inches", "inch"];
  const afterNumber =
    /^([\d.,]*\d[-x×])?[\d.,]*[\d¼-¾]$/.test(previous) ||
    SCALE.test(previous) ||
    /^(sq|cu|square|cubic|per)$/.test(previous);
  const unit = afterNumber ? unitReadings(key, previous) : undefined;
  if (unit) return unit;
  if (/[²³^]/.test(key) && compoundUnit(key)) return compoundUnit(key);
  if (SCALE.test(key) && PRICE.test(previous)) return inTurn(key, [unitOf(previous[0], false), ""]);
  if (/^[ap]m$/.test(key) && /\d$/.test(previous)) return halfDay(key[0]);
  const numeral = romanValue(key);
  if (numeral) return [...cardinal(numeral), ...inTurn(["the", ""], ordinal(numeral)), spelled(key)];
  return ambiguousAbbreviation(key, context) ?? ABBREVIATIONS.get(key) ?? shortName(key, previous, next);
}

/** What is said for the dash before a token, where it makes a range: "Mon – Fri", "9 am - 5 pm", "May 5 – June 2". */
export function rangeWord(key: string, { previous, dashed }: Context): Readings | undefined {
  const isPoint = (word: string): boolean =>
    /^\p{Sc}?\d|^(noon|midnight)$/u.test(word) || calendarName(word) !== undefined;
  return dashed && isPoint(key) && (isPoint(previous) || HALF_DAY.test(previous)) ? RANGE : undefined;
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

/** The A of "A M" may be weak, as speech synthesisers often make it. */
function halfDay(letter: string): Readings {
  return letter === "a" ? ["a. m.", "a m."] : ["p. m."];
}

function nonEmpty(readings: Readings): Readings | undefined {
  return readings.length > 0 ? readings : undefined;
}

function unitReadings(key: string, value: string): Readings | undefined {
  const names = UNITS.get(key);
  if (!names) return key === "mph" ? ABBREVIATIONS.get(key) : compoundUnit(key, value === "1");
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

/** "May 5" is "May fifth" or "May the fifth", and "5 May" is "the fifth of May". */
function dayOfMonth(day: number, { previous, next }: Context): Readings {
  if (day < 1 || day > 31) return [];
  if (isMonth(next)) return inTurn(previous === "the" ? "" : ["the", ""], ordinal(day), ["of", ""]);
  return isMonth(previous) ? inTurn(["", "the"], ordinal(day)) : [];
}

/** "Mon-Fri", "Jan-Mar", "Sat/Sun". */
function calendarRange(first: string, mark: string, last: string): Readings | undefined {
  if (![isDay, isMonth].some((isKind) => isKind(first) && isKind(last))) return undefined;
  const between = mark === "/" ? ["and", "", "or"] : [...RANGE, "and"];
  return inTurn(calendarName(first) as string, between, calendarName(last) as string);
}

/** "May 5-7" and "5-7 May". */
function dayRange(first: number, last: number, { previous, next }: Context): Readings | undefined {
  if (!(first >= 1 && first < last && last <= 31 && (isMonth(previous) || isMonth(next)))) return undefined;
  const [from, to] = [first, last].map((day) => ordinal(day)[0]);
  const spans = ["to", "through"].flatMap((word) => [
    `${from} ${word} ${to}`,
    ...inTurn(previous === "the" ? "" : ["the", ""], `${from} ${word} the ${to}`),
    `${cardinal(first)[0]} ${word} ${cardinal(last)[0]}`,
  ]);
  return isMonth(next) ? inTurn(spans, ["of", ""]) : spans;
}

/** "9.30" is a time or a decimal. The words around it decide which comes first, and only "am" or "pm" rule one out. */
function dottedTime(hour: string, minute: string, inRange: boolean, { previous, next }: Context): Readings | undefined {
  const clock = time(Number(hour), Number(minute));
  if (!clock || UNITS.has(next) || SCALE.test(next) || hour === "0") return undefined;
  if (AFTER_TIME.test(next)) return clock;
  const decimal = amount(`${hour}.${minute}`);
  const likely = inRange || BEFORE_TIME.test(previous) || hour.startsWith("0") || minute.endsWith("0");
  return likely ? interleaved([clock, decimal]) : [...decimal, ...clock.slice(0, 1)];
}

function nth(value: number, context: Context): Readings {
  return [...ordinal(value), ...dayOfMonth(value, context)];
}

/** "3/4" is a fraction, "24/7" two numbers, and "9/10" may be a mark. */
function slashed(above: number, below: number, { previous, dayFirst }: Context): Readings {
  const plain = inTurn(cardinal(above)[0], ["", "over", "out of"], cardinal(below)[0]);
  const days = date([String(above), String(below)], dayFirst);
  if (/^(on|by|from|until|till|dated?|due)$/.test(previous))
    return [...days, ...plain, ...(above > 0 && above < below ? fraction(above, below) : [])];
  if (above === 0 || above >= below) return [...plain, ...days.slice(0, 4)];
  return [...inTurn(/^\d+$/.test(previous) ? ["and", ""] : "", fraction(above, below)), ...plain, ...days.slice(0, 4)];
}
