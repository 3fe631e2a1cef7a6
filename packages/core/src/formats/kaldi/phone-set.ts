import { WebgopError } from "../../errors.ts";
import type { PhoneVariant } from "../../hmm/hmm.ts";
import { ARPABET } from "../../text/arpabet.ts";
import { ARPABET_LANGUAGE, type LanguageParts } from "../../text/languages.ts";
import { isNoise } from "../../text/lexicon.ts";
import { describePhone } from "../../text/phone-set.ts";
import type { Phone } from "../../text/prompt.ts";
import type { Topology } from "./topology.ts";

export interface PhoneSet {
  phones: Phone[];
  language: LanguageParts["language"];
  /** By Kaldi's phone id. */
  variants: Map<number, PhoneVariant>;
}

/** Allows for a set that lacks a few of CMUdict's phones or adds some, such as AX and DX. */
function isArpabet(symbols: string[]): boolean {
  const known = symbols.filter((symbol) => ARPABET.has(symbol.toUpperCase()));
  return known.length >= 35 || (known.length === symbols.length && known.some((symbol) => /^[aeiou]./i.test(symbol)));
}

/** Strips word positions and stress from the model's phones, and puts silence first. Tones, which run past 2, stay. */
export function purePhones(symbols: Map<number, string>, name: string, topology: Topology): PhoneSet {
  const ids = [...topology.keys()].sort((a, b) => a - b);
  const written = ids.map((id) => {
    const symbol = symbols.get(id);
    if (symbol !== undefined && !/^#\d+$/.test(symbol)) return symbol;
    throw new WebgopError("damaged-model", `${name} lacks the model's phone ${id}. Use the one it was trained with.`);
  });
  const tonal = written.some((symbol) => /\D[3-9](_[BIES])?$/.test(symbol));
  const marks = tonal ? /^(.+?)()(?:_([BIES]))?$/u : /^(.+?)(?:(?<=\p{L})([012]))?(?:_([BIES]))?$/u;
  const units = written.map((symbol, i) => {
    const [, base, stress, position] = marks.exec(symbol) as RegExpExecArray;
    return {
      id: ids[i],
      base,
      stress: stress ? Number(stress) : -1,
      position: (position ?? null) as PhoneVariant["position"],
    };
  });

  // Kaldi's scripts number the silence and noise phones first, and give them a topology of their own.
  const pause = units.find(({ base }) => /^sil$/i.test(base)) ?? units[0];
  const alike = units.filter(({ id }) => topology.get(id) === topology.get(pause.id));
  const noises = [...(2 * alike.length < units.length ? alike : []), ...units.filter(({ base }) => isNoise(base))];
  const silent = new Set([pause, ...noises].map(({ base }) => base));
  const speech = [...new Set(units.map(({ base }) => base))].filter((base) => !silent.has(base));
  if (speech.length < 2)
    throw new WebgopError("unsupported-model", `${name} has fewer than two speech phones, and GOP needs rivals.`);

  const english = isArpabet(speech);
  const phones: Phone[] = [
    ...[...silent].map((symbol): Phone => ({ symbol, ipa: "", kind: "silence" })),
    ...speech.map((symbol) => ({ ...describePhone(english ? symbol.toUpperCase() : symbol), symbol })),
  ];
  const indices = new Map(phones.map(({ symbol }, i) => [symbol, i]));
  const variants = new Map(
    units.map(({ id, base, ...marked }) => [id, { phone: indices.get(base) as number, ...marked }]),
  );
  return { phones, language: english ? ARPABET_LANGUAGE : "other", variants };
}
