// Dates, days and times of day.
import { DAYS, MONTHS } from "./abbreviations.ts";
import { cardinal, inTurn, ordinal, pair, type Readings, wholeNumber } from "./numbers.ts";

const DAY_NAMES = new Set([...DAYS.values()].flat());
/** Short days that are also everyday words. */
const WORDS = new Set(["sat", "sun", "wed"]);

/** From 1, for a month's name or its short form. */
export function monthNumber(key: string): number {
  return (
    1 +
    MONTHS.findIndex((month) => month === key || month.slice(0, 3) === key || (key === "sept" && month === "september"))
  );
}

export const isMonth = (key: string): boolean => monthNumber(key) > 0;
export const isDay = (key: string): boolean => DAYS.has(key) || DAY_NAMES.has(key);

/** The full name of a day or a month. */
export function calendarName(key: string): string | undefined {
  return DAYS.get(key)?.[0] ?? (DAY_NAMES.has(key) ? key : MONTHS[monthNumber(key) - 1]);
}

/** A short day or month, where the words around it show that it is one. */
export function shortName(key: string, previous: string, next: string): Readings | undefined {
  const name = calendarName(key);
  if (!name || name === key) return undefined;
  const isKin = DAYS.has(key) ? isDay : isMonth;
  if (isKin(previous) || isKin(next)) return [name];
  const placed =
    /^(on|in|every|from|to|till|until|through|thru)$/.test(previous) || /^(to|till|until|through|thru)$/.test(next);
  if (!placed && !/^\d/.test(next) && !isMonth(next)) return undefined;
  return WORDS.has(key) || key === "jan" || key === "mar" ? [key, name] : [name];
}

/** The readings take turns, so that each keeps its commonest forms under the cap on alternatives. */
export function interleaved(lists: Readings[]): Readings {
  const longest = Math.max(0, ...lists.map(({ length }) => length));
  return [...new Set(Array.from({ length: longest }, (_, i) => lists.flatMap((list) => list[i] ?? [])).flat())];
}

function years(digits: string): Readings {
  const full = digits.length === 2 ? wholeNumber(`${Number(digits) > 50 ? 19 : 20}${digits}`).slice(0, 1) : [];
  if (digits.length === 2) return [pair(Number(digits)), ...full];
  // The rest are "one thousand nine hundred…", which nobody says of a year.
  return wholeNumber(digits).slice(0, digits.startsWith("20") ? 3 : 1);
}

function oneDate(month: number, day: number, year: string | undefined, dayFirst: boolean): Readings {
  const name = MONTHS[month - 1];
  if (!name || !(day >= 1 && day <= 31)) return [];
  const [nth] = ordinal(day);
  const forms = [`${name} ${nth}`, `the ${nth} of ${name}`, `${name} the ${nth}`, `${nth} of ${name}`];
  if (dayFirst) forms.push(...forms.splice(0, 1));
  return year ? years(year).flatMap((said) => inTurn(forms, said)) : forms;
}

/**
 * Two or three fields, of digits or a month's name, in whichever orders make a date of them. With `dayFirst`, the month
 * comes first only where the day cannot.
 */
export function date(fields: string[], dayFirst = false): Readings {
  const named = fields.findIndex(isMonth);
  const orders = fields.length === 2 ? ["md", "dm", "my", "ym"] : ["mdy", "dmy", "ymd", "ydm"];
  const readings = orders.map((order) => {
    const [month, day, year]: (string | undefined)[] = [..."mdy"].map((field) => fields[order.indexOf(field)]);
    if (named >= 0 && order[named] !== "m") return [];
    if ((day && !/^\d\d?$/.test(day)) || (year && !/^(\d\d|\d{4})$/.test(year)) || /^\d{3}/.test(month)) return [];
    // A year of two digits comes last, unless nothing else can be meant.
    if (order[0] === "y" && year?.length === 2 && Number(year) <= 31) return [];
    const number = monthNumber(month) || Number(month);
    if (day) return oneDate(number, Number(day), year, dayFirst);
    return MONTHS[number - 1] && (named >= 0 || year.length === 4) ? inTurn(MONTHS[number - 1], years(year)) : [];
  });
  if (dayFirst && readings[1].length > 0) readings[0] = [];
  // Year, day, month is written nowhere, so it is only the last resort.
  return interleaved(fields.length === 3 && readings[2].length > 0 ? readings.slice(0, 3) : readings);
}

export function time(hour: number, minute: number): Readings | undefined {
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
