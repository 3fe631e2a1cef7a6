import { UNITS } from "./abbreviations.ts";
import { cardinal, inTurn, ordinal, type Readings } from "./numbers.ts";

/** Too like words or letters to be units, unless a power or a slash marks them. */
const MARKED_UNITS = new Map(
  Object.entries({ s: ["second", "seconds"], in: ["inch", "inches"], w: ["watt", "watts"], n: ["newton", "newtons"] }),
);
const POWERS = new Map(Object.entries({ 2: ["square", "squared"], 3: ["cubic", "cubed"] }));
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** "m²", "m^2", "m2" or "sq.m". */
const TERM = /^(?:(sq|cu)\.?)?([a-z]+)(?:\^?([23])|([²³]))?$/;

function term(written: string, plural: boolean): Readings {
  const [, prefix, symbol = "", digit, raised] = TERM.exec(written) ?? [];
  const name = (UNITS.get(symbol) ?? MARKED_UNITS.get(symbol))?.[plural ? 1 : 0];
  if (!name) return [];
  const power = POWERS.get(prefix ? (prefix === "sq" ? "2" : "3") : (digit ?? raised?.normalize("NFKC")));
  if (!power) return [name];
  const [before, after] = [`${power[0]} ${name}`, `${name} ${power[1]}`];
  return prefix ? [before] : symbol === "s" ? [after, before] : [before, after];
}

/** A unit with a power, a slash or both: "m²", "kg/m3", "m/s²". `one` is for an amount of exactly 1. */
export function compoundUnit(written: string, one = false): Readings | undefined {
  const [above, below, ...more] = written.split("/");
  if (more.length > 0 || !/[/\d²³]|^(sq|cu)/.test(written) || (below === undefined && /^[snw]\d$/.test(above)))
    return undefined;
  // "A 20 m² room" has the singular.
  const heads = [...(one ? [] : term(above, true)), ...term(above, false)];
  const tails =
    below === undefined
      ? [""]
      : term(below, false).flatMap((tail) => [`per ${tail}`, `${/^(h|[aeiou])/.test(tail) ? "an" : "a"} ${tail}`]);
  return heads.length > 0 && tails.length > 0 ? inTurn(heads, tails) : undefined;
}

/** What follows a number or a letter: "²", "⁻⁶", "^10". */
export function exponent(written: string): Readings {
  const digits = written.replace(/[^\d]/g, (sign) =>
    SUPERSCRIPTS.includes(sign) ? String(SUPERSCRIPTS.indexOf(sign)) : "",
  );
  const [value, minus] = [Number(digits), /[-⁻]/.test(written) ? "minus" : ""];
  const named = minus ? [] : (POWERS.get(digits)?.slice(1) ?? []);
  const [plain, nth] = [cardinal(value)[0], ordinal(value)[0]].map((number) => `${minus} ${number}`.trim());
  return [...named, `to the power of ${plain}`, `to the ${nth}`, `to the ${plain}`, `to the ${nth} power`];
}
