import type { Language } from "../pack.ts";

export const english: Language = {
  name: "English",
  tag: "en-US",
  model: "compact",
  arpabet: true,
  load: async () => (await import("./pack.ts")).pack,
  practice: async () => (await import("./practice.ts")).practice,
};
