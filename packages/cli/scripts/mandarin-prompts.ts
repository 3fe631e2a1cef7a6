// Edits the prompts of a manifest of correct Mandarin, so that each recording seems to hold one mistake.
//   tsx mandarin-prompts.ts test.jsonl   writes test.tone.jsonl and test.initial.jsonl, for `webgop evaluate --prompts`
import { readFileSync, writeFileSync } from "node:fs";
import { Random } from "@webgop/core/math/random";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { MANDARIN_PHONES } from "@webgop/core/text/zh/phones";

interface Sound {
  symbols: string[];
  tone?: number;
}

const NEIGHBOURS = "zh/z ch/c sh/s n/l b/p d/t g/k j/q z/c zh/ch q/x f/h r/l".split(" ");

const [manifest] = process.argv.slice(2);
const rows: { text: string }[] = readFileSync(manifest, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const { pronounce } = await loadPronouncer({ phones: MANDARIN_PHONES, language: "zh" });

/** The tone is the one that pinyin marks, from 0, or -1 for none. */
function soundsOf(text: string): Sound[] {
  return pronounce(text).words.map(({ pronunciations: [{ phones, syllables }] }) => ({
    symbols: phones.map((phone) => MANDARIN_PHONES[phone].symbol),
    tone: ["\u0304", "\u0301", "\u030c", "\u0300"].findIndex((mark) =>
      syllables?.[0].spelling.normalize("NFD").includes(mark),
    ),
  }));
}

const EDITS: Record<string, (said: Sound, asked: Sound) => boolean> = {
  tone: (said, asked) =>
    asked.tone !== -1 && said.tone !== -1 && asked.tone !== said.tone && `${asked.symbols}` === `${said.symbols}`,
  initial: ({ symbols: [a, final], tone }, { symbols: [b, other], tone: its }) =>
    tone === its && final === other && (NEIGHBOURS.includes(`${a}/${b}`) || NEIGHBOURS.includes(`${b}/${a}`)),
};

const characters = [...new Set(rows.flatMap(({ text }) => text.match(/\p{sc=Han}/gu) ?? []))];
const inventory = characters.map((character) => ({ character, ...soundsOf(character)[0] }));
for (const [kind, fits] of Object.entries(EDITS)) {
  const random = new Random(1);
  const edited = rows.flatMap((row) => {
    const places = [...row.text.matchAll(/\p{sc=Han}/gu)];
    const sounds = soundsOf(row.text);
    for (const swapped of random.shuffled(places.keys())) {
      const choices = inventory.filter((asked) => fits(sounds[swapped], asked));
      if (choices.length === 0) continue;
      const { 0: said, index } = places[swapped];
      const text = row.text.slice(0, index) + random.choose(choices).character + row.text.slice(index + said.length);
      return `${JSON.stringify({ ...row, text, swapped, said })}\n`;
    }
    return [];
  });
  writeFileSync(manifest.replace(/(\.jsonl)?$/, `.${kind}.jsonl`), edited.join(""));
}
