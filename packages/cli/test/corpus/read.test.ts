import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { writeTextGrid } from "@webgop/core/formats/textgrid-writer";
import { describe, expect, it } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { manifestRows } from "../../src/corpus/manifest.ts";
import { readCorpus } from "../../src/corpus/read.ts";
import { tree } from "./tree.ts";

/** Each entry on a line: "id: text", or "id! code" for a failure. */
const brief = (entries) =>
  entries.map((each) => (each.error ? `${each.id}! ${each.error.code}` : `${each.id}: ${each.text}`));
const list = async (files, input = "", options = {}) => readCorpus(join(tree(files), input), options);

function textGrid(tiers) {
  const intervals = (parts) => parts.map(([start, end, text]) => ({ start, end, text }));
  const made = Object.entries(tiers).map(([name, parts]) => ({ name, kind: "interval", intervals: intervals(parts) }));
  return writeTextGrid({ start: 0, end: 9, tiers: made });
}

describe("a Kaldi data directory", () => {
  it("finds recordings from the working directory, the data directory and its parent", async () => {
    const root = tree({
      "data/wav.scp": "007 package.json\nb\tmy b.wav\nc c.wav\n",
      "data/text": "\ufeff007 ONE\r\nb\tTWO  WORDS\r\n\r\nc THREE",
      "data/utt2spk": "007 0001\n",
      ...{ "data/package.json": "", "data/my b.wav": "", "my b.wav": "", "c.wav": "" },
    });
    const expected = [
      { id: "007", speaker: "0001", text: "ONE", source: { path: join(process.cwd(), "package.json") } },
      { id: "b", text: "TWO  WORDS", source: { path: join(root, "data/my b.wav") } },
      { id: "c", text: "THREE", source: { path: join(root, "c.wav") } },
    ];
    expect(await readCorpus(join(root, "data"))).toStrictEqual(expected);
    expect(await readCorpus(join(root, "data/wav.scp"))).toStrictEqual(expected);
    await expect(readCorpus(root)).rejects.toThrow(/Name a Kaldi data directory, such as .*data/);
  });

  it("reports whatever lacks its other half", async () => {
    const files = {
      "wav.scp": "a a.wav\nb a.wav\na a.wav\nc gone.wav\ne\n",
      text: "a A\nc C\nd D\ne E\n",
      "a.wav": "",
    };
    expect(brief(await list(files))).toEqual([
      ...["a: A", "b! missing-transcript", "c! file-not-found"],
      ...["e! missing-audio", "d! missing-audio", "a! duplicate-id"],
    ]);
  });

  it("takes a command only when allowed", async () => {
    const files = { "wav.scp": "a flac -cd a.flac |\n", text: "a A\n" };
    expect((await list(files))[0].error).toEqual({
      code: "command-refused",
      message: expect.stringMatching(/flac -cd.*--allow-commands/),
    });
    expect((await list(files, "", { allowCommands: true }))[0].source).toEqual({ command: "flac -cd a.flac" });
  });

  it("lists each recording's segments together", async () => {
    const entries = await list({
      ...{ "wav.scp": "r1 1.wav\nr2 2.wav\nr3 2.wav\n", "1.wav": "", "2.wav": "" },
      segments: "a r1 0 1.5\nb r2 2 -1\nc r1 1.5 3\nd r1 3 2\ne r9 0 1\nf r2 0,5 1\ng r2 0 1 1\nh r2 0\n",
      text: [..."abcdefghi"].map((id) => `${id} X`).join("\n"),
    });
    expect(brief(entries)).toEqual([
      ...["a: X", "c: X", "d! bad-manifest", "b: X", "f! bad-manifest", "g! bad-manifest", "h! bad-manifest"],
      ...["r3! missing-transcript", "e! missing-audio", "i! missing-audio"],
    ]);
    expect([entries[1].start, entries[1].end, entries[3].start, entries[3].end]).toEqual([1.5, 3, 2, undefined]);
  });

  it("fixes phones from text-phone, and fails an utterance that it does not cover", async () => {
    const root = tree({
      ...{ "wav.scp": "a.1 a.wav\nb a.wav\nc a.wav\n", text: "a.1 WE GO\nb WE GO\nc WE\n", "a.wav": "" },
      "text-phone": "a.1.1 G_B OW0_E\na.1.0\tW_B IY0_E\nb.1 G_B OW0_E\nz.0 AH0_S\n",
    });
    const entries = await readCorpus(root, { textPhone: join(root, "text-phone") });
    expect(brief(entries)).toEqual(["a.1: WE GO", "b! bad-manifest", "c! missing-transcript"]);
    expect(entries[0].phones.map((word) => word.join(" "))).toEqual(["W_B IY0_E", "G_B OW0_E"]);
  });

  it.skipIf(noShared)("reads the speechocean762 sample whole", async () => {
    const sample = (path) => shared(`speechocean762/sample/${path}`);
    const entries = await readCorpus(sample("test"), { textPhone: sample("resource/text-phone") });
    expect(entries.filter((entry) => entry.phones && entry.speaker)).toHaveLength(189);
  });
});

describe("a folder", () => {
  it("pairs recordings with transcripts, and takes speakers from folders", async () => {
    const entries = await list({
      ...{ "top.WAV": "", "top.TXT": Buffer.from("\ufeffCafé\r\n", "utf16le"), "README.txt": "x", "._top.wav": "" },
      ...{ "ann/1.wav": "", "ann/1.lab": "lab", "ann/1.txt": "txt", "bob/1.mp3": "", "bob/1.mp3.txt": "two" },
    });
    expect(brief(entries)).toEqual(["top: Café", "ann/1: lab", "bob/1: two"]);
    expect(entries.map((entry) => entry.speaker)).toEqual([undefined, "ann", "bob"]);
  });

  it("reports whatever is unpaired, doubled or unreadable", async () => {
    const files = {
      "a.wav": "",
      "b.txt": "B",
      "c.flac": "",
      "c.wav": "",
      "c.txt": "C",
      "d.wav": "",
      "d.TextGrid": "x",
    };
    expect(brief(await list(files))).toEqual([
      "a! missing-transcript",
      "b! missing-audio",
      "c: C",
      "c! duplicate-id",
      "d! unreadable-file",
    ]);
  });

  it("follows links without looping", async () => {
    const root = tree({ "in/a.txt": "A", "out/a.wav": "", "out/b.wav": "", "out/b.txt": "B" });
    symlinkSync(join(root, "out/a.wav"), join(root, "in/a.wav"));
    symlinkSync(join(root, "in"), join(root, "in/loop"));
    expect(brief(await readCorpus(join(root, "in")))).toEqual(["a: A"]);
  });

  it("takes a TextGrid's tiers as speakers and its intervals as utterances", async () => {
    const ann = [
      [0, 1, "one"],
      [1, 5, " "],
      [5, 6, "three"],
    ];
    const entries = await list({
      "talk.wav": "",
      "talk.TextGrid": textGrid({ ann, bob: [[2, 3, "two"]], notes: [[0, 9, "x"]] }),
    });
    expect(entries).toMatchObject([
      { id: "talk-0001", speaker: "ann", text: "one", start: 0, end: 1 },
      { id: "talk-0002", speaker: "bob", text: "two", start: 2, end: 3 },
      { id: "talk-0003", speaker: "ann", text: "three", start: 5, end: 6 },
    ]);
  });

  it("takes an aligner's word tier as one utterance", async () => {
    const words = [
      [0, 1, "sil"],
      [1, 2, "we"],
      [2, 3, "<unk>"],
      [3, 4, "go"],
    ];
    const entries = await list({ "ann/a.wav": "", "ann/a.TextGrid": textGrid({ words, phones: [[1, 2, "W"]] }) });
    expect(entries).toEqual([{ id: "a", speaker: "ann", text: "we go", source: expect.anything() }]);
  });

  it("reads LibriSpeech's layout", async () => {
    const entries = await list({
      ...{ "SPEAKERS.TXT": "x", "dev/19/198/19-198-0000.flac": "", "dev/19/198/19-198-0002.flac": "" },
      "dev/19/198/19-198.trans.txt": "19-198-0000 NORTHANGER ABBEY\n19-198-0001 LOST\n",
    });
    expect(brief(entries)).toEqual([
      "19-198-0000: NORTHANGER ABBEY",
      "19-198-0002! missing-transcript",
      "19-198-0001! missing-audio",
    ]);
    expect(entries[0].speaker).toBe("19");
  });

  it("reads CMU ARCTIC's layout, alone or with other voices", async () => {
    const voice = (name) => ({
      [`cmu_us_${name}_arctic/etc/txt.done.data`]: '( arctic_a0001 "Say \\"no\\", Tom." )\n',
      [`cmu_us_${name}_arctic/wav/arctic_a0001.wav`]: "",
      [`cmu_us_${name}_arctic/lab/arctic_a0001.lab`]: "0.1 125 pau",
    });
    expect(await list(voice("bdl"), "cmu_us_bdl_arctic")).toMatchObject([
      { id: "arctic_a0001", speaker: "bdl", text: 'Say "no", Tom.' },
    ]);
    expect(await list({ ...voice("bdl"), ...voice("slt") })).toMatchObject([
      { id: "cmu_us_bdl_arctic/wav/arctic_a0001", speaker: "bdl" },
      { id: "cmu_us_slt_arctic/wav/arctic_a0001", speaker: "slt" },
    ]);
  });
});

describe("a manifest", () => {
  const csv = 'id,speaker,audio,text\n000010011,01,wav/é.wav,"Café, it’s"\n';
  const row = { id: "000010011", speaker: "01", audio: "wav/é.wav", text: "Café, it’s" };
  const windows1252 = (text) => Buffer.from(text.replace("’", "\x92"), "latin1");

  it.each([
    ["CSV", csv],
    ["CSV with a byte-order mark and CRLF", `\ufeff${csv.replaceAll("\n", "\r\n")}`],
    [
      "UTF-16 with tabs",
      Buffer.from("\ufeffID\tSpeaker\tAudio\tText\r\n000010011\t01\twav/é.wav\tCafé, it’s\r\n", "utf16le"),
    ],
    [
      "Windows-1252 with a title",
      windows1252("Week 1;;;\n\nid;speaker;audio;text\n000010011;01;.\\wav\\é.wav;Café, it’s"),
    ],
    ["a path with macOS's accents", csv.replace("é.wav", "e\u0301.wav")],
    ["JSON lines with other fields", `\n${JSON.stringify({ ...row, start: 3, path: "x", file: {} })}\n\n`],
    ["JSON lines with comments", `// week 1\n${JSON.stringify(row)},\n# the end`],
    ["NeMo's field names", JSON.stringify({ ...row, audio: undefined, audio_filepath: row.audio })],
    ["a JSON array", JSON.stringify([row], null, 2)],
  ])("reads %s", async (_, content) => {
    const root = tree({ "m.txt": content, "wav/é.wav": "" });
    const [{ source, ...item }, ...rest] = await readCorpus(relative(".", join(root, "m.txt")));
    expect([item, source.path.normalize(), rest]).toEqual([
      { id: row.id, speaker: "01", text: row.text },
      join(root, row.audio),
      [],
    ]);
  });

  it("names a row with no id after its recording", async () => {
    const manifest = "audio,text\nx/a.wav,1\ny/a.wav,2\nb.wav,3\ny/a.wav,4\n";
    const entries = await list({ "m.csv": manifest, "x/a.wav": "", "y/a.wav": "", "b.wav": "" }, "m.csv");
    expect(brief(entries)).toEqual(["x/a: 1", "y/a: 2", "b: 3", "y/a#2: 4"]);
  });

  it("fails each broken line alone", async () => {
    const lines = [
      ...["oops", '{"id": 7, "audio": "a.wav", "text": "A"}', '{"id": "7", "audio": "a.wav", "text": "B"}', "[1]"],
      ...['{"id": "c", "text": "C"}', '{"audio": "a.wav"}', '{"id": "e", "audio": "a.wav", "text": ["E"]}'],
      ...[
        '{"id": "f", "audio": "D:\\\\f.wav", "text": "F"}',
        '{"id": 12345678901234567890, "audio": "a.wav", "text": "G"}',
      ],
    ];
    expect(brief(await list({ "m.jsonl": lines.join("\n"), "a.wav": "" }, "m.jsonl"))).toEqual([
      ...["line-1! bad-manifest", "7: A", "7! duplicate-id", "line-4! bad-manifest", "c! missing-audio"],
      ...["a! missing-transcript", "e! bad-manifest", "f! file-not-found", "line-9! bad-manifest"],
    ]);
  });

  it.each(['{"audio": "a.wav", "text": "A", "Swapped": 4}', "audio,text,Swapped\na.wav,A,4"])(
    "gives extra fields of %j on request",
    (content) => {
      expect(manifestRows([{ text: content, name: "m" }], ["swapped"])).toMatchObject([
        { id: "a", text: "A", cells: { swapped: "4" } },
      ]);
    },
  );

  it("keeps the rows between two stray quotes", async () => {
    const manifest = 'audio,text\na.wav,"Go on\nb.wav,now."\n';
    expect(brief(await list({ "m.csv": manifest, "a.wav": "", "b.wav": "" }, "m.csv"))).toHaveLength(2);
  });
});

it.each([
  ["nothing.csv", {}, /no such file/],
  ["", {}, /holds no utterances/],
  ["m.csv", { "m.csv": "audio,text\n" }, /holds no utterances/],
  ["m.csv", { "m.csv": "a.wav,Hello\n" }, /no header row/],
  ["m.jsonl", { "m.jsonl": "" }, /holds no utterances/],
  ["m.xls", { "m.xls": "" }, /Save it as .xlsx or "CSV UTF-8"/],
  ["a.wav", { "a.wav": "" }, /webgop score/],
  ["", { "wav.scp": "a a.wav" }, /no file named text/],
])("refuses %j in %j as a whole", (input, files, message) => expect(list(files, input)).rejects.toThrow(message));
