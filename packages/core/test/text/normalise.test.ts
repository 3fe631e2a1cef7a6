import { expect, it } from "vitest";
import * as tables from "../../src/text/abbreviations.ts";
import { loadDictionary } from "../../src/text/english-data.ts";
import { cardinal } from "../../src/text/numbers.ts";
import { english } from "./say.ts";

/** Whether the prompt can be said as these plain words are, in any of their variants. */
function allows(prompt, spoken) {
  const sentences = (text) =>
    english
      .pronounce(text)
      .words.reduce(
        (heads, word) =>
          heads.flatMap((head) => word.pronunciations.map(({ phones }) => head + String.fromCharCode(...phones))),
        [""],
      );
  const allowed = new Set(sentences(prompt));
  return sentences(spoken).some((sentence) => allowed.has(sentence));
}

it.each([
  ["21", "twenty one"],
  ["0", "zero|oh"],
  ["120", "one hundred twenty|a hundred and twenty|one twenty"],
  ["1,500", "one thousand five hundred|fifteen hundred"],
  ["1,000,001", "one million and one"],
  ["007", "oh oh seven"],
  ["3rd", "third"],
  ["112TH", "one hundred twelfth"],
  ["40th", "fortieth"],
  ["1990", "nineteen ninety|one thousand nine hundred and ninety"],
  ["1905", "nineteen oh five"],
  ["2024", "twenty twenty four|two thousand and twenty four"],
  ["1990s", "nineteen nineties"],
  ["’80s", "eighties"],
  ["3.14", "three point one four"],
  ["0.5", "zero point five|point five"],
  ["−5°C", "minus five degrees celsius"],
  ["$4.50", "four dollars and fifty cents|four dollars fifty|four fifty"],
  ["$1", "one dollar|a dollar"],
  ["£0.20", "twenty pence"],
  ["20€", "twenty euros"],
  ["$5 million", "five million dollars"],
  ["$2.5bn", "two point five billion dollars"],
  ["7:30", "seven thirty|half past seven"],
  ["12:45", "twelve forty five|a quarter to one"],
  ["19:05", "nineteen oh five|five past seven"],
  ["7:00 pm", "seven P.M.|seven o'clock P.M."],
  ["7am", "seven A.M."],
  ["50%", "fifty percent"],
  ["2.5 %", "two point five percent"],
  ["10–20", "ten to twenty"],
  ["3/4", "three quarters|three fourths"],
  ["1½", "one and a half"],
  ["555-0134", "five five five oh one three four"],
  ["May 5", "May fifth|May the fifth"],
  ["5 Jan", "the fifth of January"],
  ["2020-12-25", "December twenty fifth twenty twenty"],
  ["3/4/2020", "March fourth twenty twenty|the third of April twenty twenty"],
  ["5 km", "five kilometers"],
  ["1kg", "one kilogram"],
  ["Dr. Lee", "doctor Lee"],
  ["Elm St.", "Elm street"],
  ["Gen. Lee", "general Lee"],
  ["No. 5", "number five"],
  ["e.g.", "for example"],
  ["U.S.A.", "you ess ay"],
  ["AT&T", "A.T. and tea"],
  ["Henry VIII", "Henry the eighth"],
  ["well-known", "well known"],
  ["twenty-first-century", "twenty first century"],
  ["and/or", "and or"],
  ["=1+1", "equals one plus one"],
])("reads %s as %s", (prompt, readings) => {
  for (const spoken of readings.split("|")) expect(allows(prompt, spoken), spoken).toBe(true);
  expect(english.pronounce(prompt).warnings).toEqual([]);
  expect(english.pronounce(prompt).words).toHaveLength(prompt.split(" ").length);
});

it.each([
  ["21", "twelve"],
  ["I said no.", "I said number"],
  ["no 5", "number five"],
  ["a gen", "a general"],
  ["$1", "one dollars"],
])("does not read %s as %s", (prompt, spoken) => {
  expect(allows(prompt, spoken)).toBe(false);
});

it("names numbers so that adding the words up gives them back", () => {
  const values = new Map();
  for (let n = 0; n < 100; n++) if (n < 20 || n % 10 === 0) values.set(cardinal(n)[0], n);
  const scales = { thousand: 1e3, million: 1e6, billion: 1e9, trillion: 1e12 };
  for (let n = 1; n < 1e15; n = Math.floor(n * 1.07) + 1) {
    for (const reading of cardinal(n)) {
      let [total, group] = [0, 0];
      for (const word of reading.split(" ")) {
        if (word === "hundred") group *= 100;
        else if (word in scales) [total, group] = [total + group * scales[word], 0];
        else if (word !== "and") group += word === "a" ? 1 : values.get(word);
      }
      expect(total + group, reading).toBe(n);
    }
  }
});

it("expands only into words that the dictionary has", async () => {
  const dictionary = await loadDictionary();
  const readings = Object.values(tables).flatMap((table) => [...table.values()].flat());
  expect(
    readings.flatMap((reading) => reading.split(" ")).filter((word) => dictionary.lookUp(word).length === 0),
  ).toEqual([]);
  const numbers = Array.from({ length: 100 }, (_, i) => i + 1)
    .map((n) => `${n} ${n}th 2/${n} ${n}0s`)
    .join(" ");
  expect(english.pronounce(`${numbers} 1000th 1000000th 1000000000000th`).warnings).toEqual([]);
});
