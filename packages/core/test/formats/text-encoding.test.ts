import { expect, it } from "vitest";
import { decodeText } from "../../src/formats/text-encoding.ts";

const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)).buffer);
const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};

it.each(Object.entries(ENCODERS))("reads %s with and without a mark", (_, encode) => {
  for (const text of ["a", "It’s a café 😀\nok\n", "привет мир\n", "一 y i\n"]) {
    for (const mark of ["", "\ufeff"]) {
      for (const end of ["\n", "\r\n", "\r"])
        expect(decodeText(encode(mark + text.replaceAll("\n", end)), "f")).toBe(text);
    }
  }
});

it("reads Windows-1252, with its quotes and dashes", () => {
  expect(decodeText(Buffer.from("\x93caf\xe9\x92s\x94 \x96 \x80\x9f\x1a", "latin1"), "f")).toBe("“café’s” – €Ÿ");
});

it("keeps UTF-8 lines when a Windows-1252 line is pasted among them", () => {
  expect(decodeText(Buffer.concat([Buffer.from("é\nü\n"), Buffer.from("é", "latin1")]), "f")).toBe("é\nü\né");
});

it("keeps UTF-8 on a line with a stray byte", () => {
  expect(decodeText(Buffer.from("Jos\xc3\xa9 \xa3", "latin1"), "f")).toBe("José £");
});

it("reads an empty file", () => {
  expect(decodeText(new Uint8Array(), "f")).toBe("");
});

it.each([
  ["RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0", "binary"],
  ["\0".repeat(64), "binary"],
  ["PK\x03\x04\x14\0", "office document"],
  ["id\n\xc1\xc6\xb7\xac\xb0\xab", "line 2.*GBK"],
  ["\xff\xfea\0b", "cut off"],
  ["id,text\nu1,a line that is long enough to be no UTF-16\0\n", "line 2"],
])("refuses %j", (bytes, cause) => {
  expect(() => decodeText(Buffer.from(bytes, "latin1"), "f.txt")).toThrow(new RegExp(`^f.txt.*${cause}`));
});
