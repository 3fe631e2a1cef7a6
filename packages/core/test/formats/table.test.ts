import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTable } from "../../src/formats/table.ts";

const read = (text) => readTable(text, "m.csv", [["id"], ["text", "sentence"]], "bad-manifest");
const pairs = (text) => read(text).rows.map(({ cells, fault }) => [cells.id, fault ? "FAULT" : cells.text]);

describe("a table as people save it", () => {
  it.each([
    ["clean", 'id,text\n007,"a, b"\n8,c\n'],
    ["CRLF and no last newline", 'id,text\r\n007,"a, b"\r\n8,c'],
    ["semicolons", "id;text\n007;a, b\n8;c\n"],
    ["Excel's sep= line", "sep=;\nid;text\n007;a, b\n8;c\n"],
    ["tabs", "id\ttext\n007\ta, b\n8\tc\n"],
    ["bars", "id|text\n007|a, b\n8|c\n"],
    ["a title and blank rows", 'Class 3; text "A,,\n,,\n\nid,text,\n007,"a, b",\n,,\n\n8,c,\n'],
    ["other header case and order", ' Text ,"ID"\n"a, b",007\nc,8\n'],
    ["spaces after commas", 'id, "text"\n007, "a, b"\n8, c \n'],
    ["an index column with no name", ',id,text\n0,007,"a, b"\n1,8,c\n'],
    ["Markdown's fences", '```csv\nid,text\n007,"a, b"\n8,c\n```\n'],
    ["a repeated header", 'id,text\n007,"a, b"\nid,text\n8,c\n'],
  ])("reads %s", (_, text) => {
    expect(pairs(text)).toEqual([
      ["007", "a, b"],
      ["8", "c"],
    ]);
  });

  it("counts lines through cells that span several", () => {
    expect(read('title\nid,text\n1,"a\nb"\n\n2,c').rows.map((row) => row.line)).toEqual([3, 6]);
  });

  it("faults only the row with too many cells", () => {
    expect(pairs("id,text\n1,Hello, world\n2,fine").flat()).toEqual(["1", "FAULT", "2", "fine"]);
  });

  it.each([
    ["an unclosed quote", 'id,text\n1,"open\n2,b\n3,"c, d\ne"\n', ['"open', "b", "c, d\ne"]],
    ["speech marks in a tab file", 'id\ttext\n1\t"Stop," he said\n2\tb\n', ['"Stop," he said', "b"]],
    ["a quotation over two rows of a tab file", 'id\ttext\n1\t"Go on\n2\tnow."\n', ['"Go on', 'now."']],
    ["speech marks inside a quoted cell", 'id,text\n1,"He said, ""no"""\n2, "b, c"\n', ['He said, "no"', "b, c"]],
  ])("loses no row to %s", (_, text, texts) => expect(pairs(text).map(([, each]) => each)).toEqual(texts));

  it("refuses a file with no header, or two columns of one name", () => {
    expect(() => read("1,hello\n")).toThrow(/m.csv has no header row that names the columns "id" and "text".*1,hello/);
    expect(() => read("id,text,Text\n")).toThrow(/two columns named "text"/);
  });

  it("reads back any properly quoted cells", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a ,;|"\n') }).map((text) => `x${text}x`);
    const property = fc.property(fc.array(cell), fc.constantFrom(",", ";"), (cells, mark) => {
      const rows = cells.map((text, i) => `${i}${mark}"${text.replaceAll('"', '""')}"`);
      expect(pairs([`id${mark}text`, ...rows].join("\n"))).toEqual(cells.map((text, i) => [String(i), text]));
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
