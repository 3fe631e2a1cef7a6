const IPA = { W: "w", IY: "i", B: "b", EH: "ɛ", IH: "ɪ", R: "ɹ", Z: "z", AH: "ʌ", T: "t" };

function phone(symbol, start, end, score, verdict, heard = symbol) {
  const judged = verdict === "correct" || verdict === "mispronounced";
  return {
    ...{ phone: symbol, ipa: IPA[symbol], start, end, score, verdict },
    heard: start === null ? [] : [{ phone: heard, ipa: IPA[heard], probability: 0.62 }],
    gop: judged ? { kaldi: verdict === "correct" ? 0 : -1.84 } : {},
  };
}

function word(text, start, end, score, verdict, phones) {
  const indices = phones.flatMap((each, i) => (each.verdict === "inserted" ? [] : i));
  const syllable = { ipa: indices.map((i) => phones[i].ipa).join(""), stress: 1, start, end, score, phones: indices };
  return { text, start, end, score, verdict, syllables: text ? [syllable] : [], phones };
}

/** Has every verdict, on words and on phones. */
export function sampleResult() {
  return {
    ...{ schema: 1, id: "u1", speaker: "ann", text: "We, it bears.", duration: 2.5, model: "gmm", backend: "wasm" },
    scores: { overall: 61.2, accuracy: 59, fluency: 88.4, prosody: 85.1, completeness: 66.7 },
    timing: {
      syllablesPerSecond: 1.4,
      wordsPerMinute: 82,
      wordsCorrectPerMinute: 41,
      pauses: [{ start: 0.7, end: 1 }],
    },
    words: [
      word("We", 0.5, 0.7, 95, "correct", [
        phone("W", 0.5, 0.58, 96, "correct"),
        phone("IY", 0.58, 0.7, 94, "correct"),
      ]),
      word("it", null, null, 0, "omitted", [
        phone("IH", null, null, 0, "omitted"),
        phone("T", null, null, 0, "omitted"),
      ]),
      word("", 1, 1.2, 0, "inserted", []),
      word("bears", 1.42, 1.96, 58.3, "mispronounced", [
        phone("B", 1.42, 1.5, 90, "correct"),
        phone("EH", 1.5, 1.71, 41.7, "mispronounced", "IH"),
        phone("AH", 1.71, 1.8, 0, "inserted"),
        phone("R", 1.8, 1.96, 88, "correct"),
        phone("Z", null, null, 0, "omitted"),
      ]),
    ],
    warnings: [{ code: "clipping", message: "The speech is clipped." }],
  };
}

export const sampleFailure = {
  schema: 1,
  id: "u2",
  error: { code: "no-speech", message: 'u2.wav is "silent",\nsadly.' },
};

/** The sample with `text` wherever a user's text can appear. */
export function resultSaying(text) {
  const result = { ...sampleResult(), id: text, speaker: text, text };
  result.words[0].text = text;
  result.words[1].text = text;
  return result;
}

/** "We", which passes although its vowel was said as another. */
export function closeResult() {
  const result = { ...sampleResult(), text: "We", warnings: [] };
  const [we] = result.words;
  Object.assign(we.phones[1], { said: { phone: "IH", ipa: "ɪ", probability: 0.93 }, advice: "Hold it longer." });
  return { ...result, words: [we], scores: { overall: 90, accuracy: 90, fluency: 90, prosody: 90, completeness: 100 } };
}
