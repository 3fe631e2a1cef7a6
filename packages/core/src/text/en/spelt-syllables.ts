/** "u" after "q", or between "g" and a vowel, is part of the consonant, as is "y" or "w" before a vowel. */
const VOWEL_LETTERS = /(?:[aeio]|(?<!q)u(?!(?<=gu)[aeiy])|y(?![aeiou])|(?<=[^aeiou])y|(?<=[aeo])w(?![aeiou]))+/g;
/** Likeliest first: an "e" that is not said, as in "alone", "amazed" and "lately". */
const SILENT_E = [
  /^(?:[sd]|'s)?$/,
  /^(?:ly|ment|ful|less|ness|ty|thing|one|times?|body|where|what|fore)/,
  /^[^aeiouy]/,
];
/** Two syllables in one run of vowel letters, as in "being" and "radio". */
const HIATUS = /i(?=[aeou])|u(?=[aeio])|e(?=[aou])|o(?=[ae])|y(?=[aeio])|[aeou](?=i)/;
const CONSONANT_LETTERS = /tch|[cpstw]h|[gq]u|ck|gh|./g;

/** Where in the spelling each of `count` vowels lies, if that can be told. */
export function vowelSpans(letters: string, count: number): [start: number, end: number][] | undefined {
  const spans = [...letters.matchAll(VOWEL_LETTERS)].map(({ index, 0: run }): [number, number] => [
    index,
    index + run.length,
  ]);
  for (const rest of SILENT_E) {
    const silent = spans.findLastIndex(
      ([start, end], i) => i > 0 && letters.slice(start, end) === "e" && rest.test(letters.slice(end)),
    );
    // The "e" of "table" stands for a vowel.
    const syllabic = silent > 0 && /[^aeiouyl]l$/.test(letters.slice(0, spans[silent][0]));
    if (spans.length > count && silent > 0 && !syllabic) spans.splice(silent, 1);
  }
  for (let i = 0; i < spans.length && spans.length < count; i++) {
    const [start, end] = spans[i];
    const at = letters.slice(start, end).search(HIATUS);
    if (at >= 0) spans.splice(i, 1, [start, start + at + 1], [start + at + 1, end]);
  }
  return spans.length === count ? spans : undefined;
}

export function spellSyllables(text: string, onsets: number[]): string[] | undefined {
  const letters = text.toLowerCase().replaceAll("’", "'");
  const spans = /^[a-z']+$/.test(letters) ? vowelSpans(letters, onsets.length) : undefined;
  if (!spans) return undefined;
  const cuts = spans.map(([start], i) => {
    if (i === 0) return 0;
    const between = letters.slice(spans[i - 1][1], start);
    // Spelling keeps these with the vowel before, and "-ble" together.
    if (/^(?:x|ck|ng|gh)$/.test(between) && (onsets[i] === 0 || between !== "ng")) return start;
    const count = /^e[sd]?$/.test(letters.slice(start)) && /.l$/.test(between) ? 2 : onsets[i];
    const units = between.match(CONSONANT_LETTERS) ?? [];
    const onset = count > 0 ? units.slice(-count).join("") : "";
    return start - onset.replace(/^(?:e|x|(.)(?=\1))/, "").length;
  });
  return cuts.map((cut, i) => letters.slice(cut, cuts[i + 1]));
}
