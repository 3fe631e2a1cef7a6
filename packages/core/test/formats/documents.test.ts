// fixtures/class.xlsx was written by XlsxWriter, which imitates Excel: notes, two classes, and a hidden sheet.
import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { decodePassage } from "../../src/formats/passage.ts";
import { decodeSheets } from "../../src/formats/sheets.ts";
import { readTable } from "../../src/formats/table.ts";
import { decodeText } from "../../src/formats/text-encoding.ts";

const WORKBOOK = readFileSync(new URL("fixtures/class.xlsx", import.meta.url));
const relations = (kind, target) =>
  `<Relationships><Relationship Id="r1" Type="http://x/${kind}" Target="${target}"/></Relationships>`;
const zip = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
const docx = (body) =>
  zip({
    "_rels/.rels": relations("officeDocument", "/word/document2.xml"),
    "word/document2.xml": `<w:document><w:body>${body}</w:body></w:document>`,
  });
const xlsx = (rows) =>
  zip({
    "_rels/.rels": relations("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": '<workbook><sheet name="S" r:id="r1"/></workbook>',
    "xl/_rels/workbook.xml.rels": relations("worksheet", "s.xml"),
    "xl/s.xml": `<x:worksheet>${rows}</x:worksheet>`,
  });
const run = (text, style = "") => `<w:r><w:rPr>${style}</w:rPr><w:t>${text}</w:t></w:r>`;
const passage = (content) => decodePassage(typeof content === "string" ? Buffer.from(content, "latin1") : content, "p");
const sheets = (bytes) => decodeSheets(bytes, "m", [["text"]], "bad-manifest");

describe("Excel", () => {
  it("gives each visible table as its cells show", async () => {
    const [first, second, ...more] = await sheets(WORKBOOK);
    const { rows } = readTable(first.text, "m", [["text"]], "bad-manifest");
    expect(rows.map(({ line, cells }) => [line, cells.id, cells.text, cells.accuracy])).toEqual(
      ['"Go", she said & left. Café', "7:30", "50%", "1 October 2024", "$4.50", "ab"].map((text, i) => [
        4 + i,
        `00${i + 1}`,
        text,
        "7.25",
      ]),
    );
    expect([second, more]).toEqual([
      { name: 'm, sheet "7B",', text: "id\taudio\ttext\taccuracy\nb1\ta.wav\tTRUE\t9" },
      [],
    ]);
  });

  it("reads inline strings, and cells with no address", async () => {
    const row = (text) =>
      `<x:row><x:c/><x:c t="inlineStr"><x:is><x:t>${text}</x:t><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c></x:row>`;
    expect((await sheets(xlsx(row("text") + row("a_x000D_\nb"))))[0].text).toBe("\ttext\n\ta b");
  });

  it("refuses far cells that would fill the memory, and says which columns are missing", async () => {
    await expect(sheets(xlsx('<row><c r="XFD1"><v>1</v></c></row>'.repeat(2000)))).rejects.toMatchObject({
      code: "file-too-large",
    });
    await expect(sheets(xlsx("<row><c><v>1</v></c></row>"))).rejects.toThrow(/names the columns "text"/);
  });
});

describe("Word", () => {
  it("gives what the page shows", async () => {
    const box = `<w:txbxContent><w:p>${run("Box")}</w:p></w:txbxContent>`;
    const body = `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>${run("Sh")}${run("ips &amp; ", "<w:b/>")}
      <w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:moveFrom>${run("moved")}</w:moveFrom><w:ins>${run("new")}</w:ins>
      ${run("hidden", "<w:vanish/>")}<w:r><w:instrText>HYPERLINK x</w:instrText><w:br/><w:t>well</w:t><w:noBreakHyphen/><w:t>known</w:t></w:r>
      <mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></w:p>`;
    expect(await passage(docx(body))).toBe("Ships & new\nwell-known\nBox");
  });

  it("stops unpacking at the limit, whatever size the archive states", async () => {
    const bomb = Buffer.from(zipSync({ "a.xml": new Uint8Array(65 * 2 ** 20) }, { level: 1 }));
    bomb.writeUInt32LE(100, 22);
    await expect(passage(bomb)).rejects.toMatchObject({ code: "file-too-large" });
  });
});

it.each([
  [
    "{\\rtf1\\ansi\\cocoartf2639\n{\\fonttbl\\f0\\fswiss\\fcharset0 Helvetica;}\n\\f0\\fs24 \\cf0 It\\'92s a caf\\'e9\\\nhere}",
    "It’s a café\nhere",
  ],
  [
    "{\\rtf1{\\*\\generator Riched20;}{\\info{\\title T}}{\\header H}\\b Sh\\b0 ip\\par \\{a\\}\\tab b\\~c}\0",
    "Ship\n{a}\tb c",
  ],
  ["{\\rtf1 don\\u8217\\'3ft {\\uc2\\u20320??}\\uc0\\u-3 x}", "don’t 你\ufffdx"],
  ["{\\rtf1{\\fonttbl{\\f1\\fcharset134 S;}}a{\\f1\\'c4\\'e3}b}", "a你b"],
  ["{\\rtf1{\\field{\\*\\fldinst HYPERLINK x}{\\fldrslt link}}{\\pict\\bin2 }}}{\\v no}{\\deleted no}!}", "link!"],
])("reads the RTF %j", async (source, text) => {
  expect(await passage(source)).toBe(text);
});

it.each([
  ["a cut RTF", "{\\rtf1 The ship", /cut off/],
  ["a cut Word file", docx(run("ship")).subarray(0, 220), /damaged or cut off/],
  ["a workbook", WORKBOOK, /not a Word document/],
  ["an old Word file", "\xd0\xcf\x11\xe0\0\0\0\x01\x02\x03", /\.doc/],
  ["a web page", "<!DOCTYPE html><p>ship", /web page/],
  ["subtitles", "1\r\n00:00:01,000 --> 00:00:02,000\r\nship", /subtitles/],
])("refuses %s by name", async (_, content, cause) => {
  await expect(passage(content)).rejects.toMatchObject({
    code: "unreadable-file",
    message: expect.stringMatching(cause),
  });
});

it("never takes RTF for plain text", () => {
  expect(() => decodeText(Buffer.from("{\\rtf1 a}"), "lexicon.txt")).toThrow(/is rich text/);
});
