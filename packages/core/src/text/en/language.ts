import type { Language } from "../pack.ts";

export const english: Language<"us" | "gb"> = {
  name: "English",
  tag: "en-US",
  model: "compact",
  arpabet: true,
  accents: { us: { name: "American", tag: "en-US" }, gb: { name: "British", tag: "en-GB" } },
  load: async (accent) => (await (accent === "gb" ? import("./british/pack.ts") : import("./pack.ts"))).pack,
  practice: async (accent) =>
    (await (accent === "gb" ? import("./british/practice.ts") : import("./practice.ts"))).practice,
};
