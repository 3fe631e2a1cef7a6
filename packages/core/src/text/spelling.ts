const ASCII = /^[ -~]*$/;

/** Latin letters that Unicode does not take apart into a base and an accent. */
const PLAIN_LETTERS = new Map(
  Object.entries({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "th", þ: "th", ı: "i", ħ: "h" }),
);

/** The form under which a word is looked up: one case, one apostrophe, one hyphen, nothing invisible. */
export function keyOf(word: string): string {
  if (ASCII.test(word)) return word.toLowerCase().replaceAll("`", "'");
  return (
    word
      .replace(/[’‘‛ʼ`´′＇]/g, "'")
      .replace(/[‐‑‒–−]/g, "-")
      .replace(/\p{Cf}|\p{Variation_Selector}|[™℠]/gu, "")
      // Compatibility forms would turn 1½ into 11⁄2 and 5² into 52.
      .replace(/[^\p{No}]+/gu, (run) => run.normalize("NFKC"))
      .toLowerCase()
      .replaceAll("i\u0307", "i")
  );
}

export function withoutAccents(key: string): string {
  if (ASCII.test(key)) return key;
  return key
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS.get(letter) ?? letter);
}

/** Users' text for a message: quoted, short, and with no control codes. */
export function quoted(text: string): string {
  const characters = [...text.slice(0, 100).replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ")];
  return `"${characters.slice(0, 40).join("")}${characters.length > 40 ? "…" : ""}"`;
}
