import type { Language } from "../pack.ts";

export const mandarin: Language = {
  name: "Mandarin",
  tag: "zh-CN",
  model: "mandarin-compact",
  load: async () => (await import("./pack.ts")).pack,
  practice: async () => (await import("./practice.ts")).practice,
};
