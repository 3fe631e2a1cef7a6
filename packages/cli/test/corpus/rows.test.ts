import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readManifest } from "../../src/corpus/manifest.ts";
import { readCorpus } from "../../src/corpus/read.ts";
import { readLabels } from "../../src/evaluate/labels.ts";
import { tree } from "./tree.ts";

const read = (content, base = tree({ "a.wav": "", "b.wav": "" })) => readManifest([{ text: content, name: "m" }], base);

it("gives every row an entry, wherever quotes stray", () => {
  const base = tree({ "a.wav": "" });
  const text = fc.tuple(
    fc.constantFrom("", '"'),
    fc.constantFrom("Go on", "Well, go", 'a "b" c'),
    fc.constantFrom("", '."'),
  );
  const order = fc.shuffledSubarray(["id", "audio", "text"], { minLength: 3 });
  fc.assert(
    fc.property(
      fc.array(text, { minLength: 1, maxLength: 6 }),
      order,
      fc.constantFrom(",", ";", "\t"),
      (texts, keys, mark) => {
        const rows = texts.map((parts, i) => ({ id: `u${i}`, audio: "a.wav", text: parts.join("") }));
        const content = [keys, ...rows.map((row) => keys.map((key) => row[key]))]
          .map((row) => row.join(mark))
          .join("\n");
        expect(read(content, base)).toHaveLength(rows.length);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

it("still reads a quoted passage of several lines as one row", () => {
  const passage = "One, two,\nthree, four, 1,000, five,\nsix.";
  expect(read(`id,audio,text\nu1,a.wav,"${passage}"\nu2,b.wav,Go`).map(({ text }) => text)).toEqual([passage, "Go"]);
});

it.each([
  ["audio,text,speaker\na.wav,A little attack, possibly", true],
  ["audio,text,speaker,notes\na.wav,Well, I went,ann", true],
  ["audio;text;speaker\na.wav;I came; I saw", true],
  ["audio,text,speaker\na.wav,It cost 1,000 pounds", true],
  ["audio,text,speaker\na.wav,Well,go on then.", true],
  ["audio,text,speaker\na.wav,A little attack,Ann Lee", false],
  ['audio,text,speaker\na.wav,"A little attack", ann', false],
  ["audio, text, speaker\na.wav, A little attack, ann", false],
  ["audio,text,speaker\na.wav,Room 12,103", false],
])("doubts %j: %s", (content, doubted) => {
  expect(read(content)[0].warnings?.map(({ code }) => code)).toEqual(doubted ? ["doubtful-row"] : undefined);
});

it.each([
  ['{"audio_filepath":"a.wav","offset":1.0,"duration":0.5,"text":"x"}', [1, 1.5]],
  ['{"audio_filepath":"a.wav","offset":0,"duration":0.5,"text":"x"}', [0, 0.5]],
  ['{"audio_filepath":"a.wav","offset":2,"duration":null,"text":"x"}', [2, undefined]],
  ['{"audio_filepath":"a.wav","duration":0.5,"text":"x"}', [undefined, undefined]],
  ["audio,text,offset\na.wav,x,１.５", [1.5, undefined]],
  ["audio;text;Offset;Duration\na.wav;x;1,25;1", [1.25, 2.25]],
  ["audio,text,start,end\na.wav,x,0:01.5,1:00\na.wav,y,60,70", [1.5, 60]],
])("scores the stretch that %s names", (content, span) => {
  const [{ start, end, warnings, error }] = read(content);
  expect([start, end, warnings, error]).toEqual([...span, undefined, undefined]);
});

it("warns of times that it does not use, and refuses an offset that is none", () => {
  const [clip] = read("audio,text,start,end\na.wav,x,310.2,312.9");
  expect([clip.start, clip.warnings[0].code]).toEqual([undefined, "doubtful-row"]);
  const rows = read("audio,text,offset,duration\na.wav,x,-1,1\nb.wav,x,1,soon");
  expect(rows.map(({ error }) => error.code)).toEqual(["bad-manifest", "bad-manifest"]);
});

it("takes a workbook's sheets as a manifest and as ratings", async () => {
  const root = tree({
    "a.wav": "",
    "m.xlsx": readFileSync(new URL("../../../core/test/formats/fixtures/class.xlsx", import.meta.url)),
  });
  const ids = ["001", "002", "003", "004", "005", "006", "b1"];
  expect((await readCorpus(join(root, "m.xlsx"))).map(({ id, source }) => [id, source.path])).toEqual(
    ids.map((id) => [id, join(root, "a.wav")]),
  );
  expect([...(await readLabels(join(root, "m.xlsx"))).keys()]).toEqual(ids);
});

it("takes a document beside a recording as its text, and passes over other documents and source videos", async () => {
  const root = tree({
    "a.wav": "",
    "a.mov": "",
    "a.rtf": "{\\rtf1 Go on}",
    "b.mov": "",
    "b.txt": "{\\rtf1 Stop}",
    "plan.docx": "",
  });
  expect((await readCorpus(root)).map(({ text, source }) => [text, source.path.slice(-5)])).toEqual([
    ["Go on", "a.wav"],
    ["Stop", "b.mov"],
  ]);
});
