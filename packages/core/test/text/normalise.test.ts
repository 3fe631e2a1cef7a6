import { expect, it } from "vitest";
import * as tables from "../../src/text/en/abbreviations.ts";
import { loadDictionary } from "../../src/text/en/data.ts";
import { cardinal } from "../../src/text/en/numbers.ts";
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
  [
    "2024/10/01",
    "October first twenty twenty four|the first of October two thousand and twenty four|October the first twenty twenty four",
  ],
  ["2024.10.1", "October first twenty twenty four"],
  ["2024/25/12", "December twenty fifth twenty twenty four"],
  ["1.10.2024", "the first of October twenty twenty four|January tenth twenty twenty four"],
  ["25/12/99", "December twenty fifth nineteen ninety nine|the twenty fifth of December ninety nine"],
  ["01-Oct-2024", "October first twenty twenty four|first of October twenty twenty four"],
  ["Oct/1/24", "October first twenty twenty four"],
  ["2024-Oct-01", "the first of October twenty twenty four"],
  ["1Oct2024", "October first twenty twenty four"],
  ["1-Oct", "the first of October"],
  ["10/2024", "October twenty twenty four"],
  ["2024-10", "October twenty twenty four"],
  ["2010-11", "twenty ten to eleven"],
  ["on 25/12", "on the twenty fifth of December"],
  ["Mon-Fri", "Monday to Friday|Monday through Friday"],
  ["Mon–Fri", "Monday to Friday|Monday through Friday"],
  ["Mon.-Fri.", "Monday to Friday"],
  ["Sat–Sun", "Saturday to Sunday"],
  ["Sat/Sun", "Saturday and Sunday"],
  ["Wed - Sat", "Wednesday to Saturday"],
  ["Mon to Sat", "Monday to Saturday"],
  ["Tuesday-Thursday", "Tuesday to Thursday"],
  ["Jan-Mar", "January to March"],
  ["Jun – Sept", "June to September|June through September"],
  ["May 5-7", "May fifth to seventh|May the fifth to the seventh"],
  ["5–7 May", "the fifth to the seventh of May"],
  ["1st-3rd", "first to third"],
  ["9am-5pm", "nine A. M. to five P. M."],
  ["9 am – 5 pm", "nine A. M. to five P. M."],
  ["20 m²", "twenty square meters|twenty meters squared|twenty square meter"],
  ["20m2", "twenty square meters"],
  ["1 km^2", "one square kilometer"],
  ["5 cm³", "five cubic centimeters|five centimeters cubed"],
  ["9.8 m/s²", "nine point eight meters per second squared"],
  ["3 kg/m3", "three kilograms per cubic meter"],
  ["60km/h", "sixty kilometers an hour"],
  ["2 million km²", "two million square kilometers"],
  ["500 sq ft", "five hundred square feet"],
  ["$5/m²", "five dollars per square meter"],
  ["10⁶", "ten to the power of six|ten to the sixth"],
  ["x²", "x squared"],
  ["9.30am", "nine thirty A. M.|half past nine A. M."],
  ["9.30 p.m.", "nine thirty P. M."],
  ["10.05PM", "ten oh five P. M."],
  ["930am", "nine thirty A. M."],
  ["12.00pm", "twelve P. M."],
  ["at 14.45", "at fourteen forty five|at quarter to three|at fourteen point four five"],
  ["9.30-10.15am", "nine thirty to ten fifteen A. M."],
  ["9h30", "nine thirty"],
  ["22", "twenty two|double two|two two"],
  ["4422", "double four double two|forty four twenty two|four four double two"],
  ["007", "double oh seven"],
  ["0777", "oh triple seven|zero double seven seven"],
  ["555-2201", "triple five double two oh one|five five five double two zero one"],
])("reads %s as %s", (prompt, readings) => {
  for (const spoken of readings.split("|")) expect(allows(prompt, spoken), spoken).toBe(true);
  expect(english.pronounce(prompt).warnings).toEqual([]);
  expect(english.pronounce(prompt).words).toHaveLength(prompt.split(/ [-–] | |(?<!\d)–/).length);
});

it.each([
  ["21", "twelve"],
  ["I said no.", "I said number"],
  ["no 5", "number five"],
  ["a gen", "a general"],
  ["$1", "one dollars"],
  ["he sat down", "he Saturday down"],
  ["the sun", "the Sunday"],
  ["Mon Fri", "Monday to Friday"],
  ["2.30 kg", "half past two kilograms"],
  ["9.30am", "nine point three oh A. M."],
  ["2024/10/01", "January tenth twenty twenty four"],
  ["23", "double two three"],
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

it.each([
  ["Go. [coughs] It was full. [laughter]", "Go It was full"],
  ["[MUSIC PLAYING] Go (laughs) on (clears throat), <noise> now {breath}. *sighs*", "Go on now"],
  ["Go [inaudible 00:12] on[3] ((coughing)) home[laughs]. (Music)", "Go on home"],
  ["My hobby (music) is [a] joy, she *laughs* at (the big one)", "My hobby music is a joy she laughs at the big one"],
  ["[Good morning]", "Good morning"],
])("leaves the labels out of %s", (text, spoken) => {
  const { words, warnings } = english.pronounce(text);
  expect([words.map((word) => word.text).join(" "), warnings]).toEqual([spoken, []]);
});

it("warns of square brackets that it only guesses to be a label", () => {
  const { words, warnings } = english.pronounce("Go. [door slams] Now.");
  expect([words.length, warnings.map(({ code }) => code)]).toEqual([2, ["skipped-label"]]);
});

it("keeps a text of numbers near the size of prose, and each number's usual readings", () => {
  const { words } = english.pronounce(Array.from({ length: 50 }, (_, i) => 1123 + 17 * i).join(" "));
  const phonesOf = ({ pronunciations }) => pronunciations.map(({ phones }) => phones);
  expect(words.flatMap(phonesOf).flat().length).toBeLessThan(4000);
  for (const said of ["eleven twenty three", "one thousand one hundred and twenty three"]) {
    expect(phonesOf(words[0])).toContainEqual(english.pronounce(said).words.flatMap((word) => phonesOf(word)[0]));
  }
});
