import type { Readings } from "./numbers.ts";

function table(text: string): ReadonlyMap<string, Readings> {
  return new Map(
    text.split(/,\s+/).map((entry) => {
      const [key, readings] = entry.split("=");
      return [key, readings.split("|")];
    }),
  );
}

export const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

export const DAYS = table(
  `mon=monday, tue=tuesday, tues=tuesday, wed=wednesday, weds=wednesday, thu=thursday, thur=thursday, thurs=thursday,
  fri=friday, sat=saturday, sun=sunday`,
);

/** Those that are no word, and so can be read out wherever they stand. */
export const ABBREVIATIONS = table(
  `mr=mister, mrs=mrs, ms=ms, dr=doctor|drive, st=saint|street, prof=professor, jr=junior, sr=senior, mt=mount,
  capt=captain, lt=lieutenant, sgt=sergeant, ave=avenue|ave, blvd=boulevard, rd=road, dept=department, govt=government,
  approx=approximately, inc=inc|incorporated, ltd=limited, corp=corp|corporation, bros=brothers, etc=etc,
  vs=versus|v. s., e.g=e. g.|for example, i.e=i. e.|that is, ph.d=p. h. d., phd=p. h. d., w/o=without, n/a=n. a.|not applicable,
  feb=february, apr=april, aug=august, sept=september, oct=october, nov=november, dec=december,
  tue=tuesday, tues=tuesday, thu=thursday, thur=thursday, thurs=thursday, fri=friday,
  km/h=kilometers per hour|kilometers an hour, mph=miles per hour|miles an hour|m. p. h.`,
);

/** Words, or names, that are titles when a full stop and another word follow. */
export const TITLES = table(
  `gen=general, col=colonel, maj=major, rev=reverend, sen=senator, rep=representative, gov=governor, pres=president,
  hon=honorable, co=company, ft=fort, mon=monday, wed=wednesday`,
);

/** Words that are abbreviations next to a number: "No. 5", "3 Jan". */
export const NEAR_NUMBERS = table(
  `no=number, nos=numbers, vol=volume, fig=figure, ch=chapter, p=page, pp=pages, apt=apartment, tel=telephone,
  jan=january, mar=march, jun=june, jul=july, sep=september`,
);

/** After a number. Each is singular, then plural. */
export const UNITS = table(
  `km=kilometer|kilometers, m=meter|meters, cm=centimeter|centimeters, mm=millimeter|millimeters, mi=mile|miles,
  ft=foot|feet, yd=yard|yards, kg=kilogram|kilograms, g=gram|grams, mg=milligram|milligrams, lb=pound|pounds,
  lbs=pound|pounds, oz=ounce|ounces, l=liter|liters, ml=milliliter|milliliters, h=hour|hours, hr=hour|hours,
  hrs=hour|hours, min=minute|minutes, mins=minute|minutes, sec=second|seconds, ms=millisecond|milliseconds,
  kb=kilobyte|kilobytes, mb=megabyte|megabytes, gb=gigabyte|gigabytes, hz=hertz|hertz, khz=kilo hertz|kilo hertz,
  mhz=megahertz|megahertz, kw=kilowatt|kilowatts, tsp=teaspoon|teaspoons, tbsp=tablespoon|tablespoons,
  k=thousand|thousand, bn=billion|billion`,
);

/** The unit and its hundredth, each singular and plural. */
export const CURRENCIES = table(
  `$=dollar|dollars|cent|cents, £=pound|pounds|penny|pence, €=euro|euros|cent|cents, ¥=yen|yen, ₹=rupee|rupees,
  ₩=won|won, ₽=ruble|rubles, ¢=cent|cents`,
);

export const SYMBOLS = table(
  `&=and, +=plus, %=percent, @=at, ×=times|by, ÷=divided by, °=degrees|degree, ±=plus or minus, ~=about, ²=squared, ³=cubed`,
);
