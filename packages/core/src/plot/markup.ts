/** HTML or SVG that is safe to emit as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  // Numbers are coordinates, and a tenth of a pixel is enough.
  if (typeof content === "number") return String(Math.round(content * 10) / 10);
  if (typeof content !== "string") return content ? content.map(render).join("") : "";
  return content.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\P{Cc}\t\n]/gu, "\ufffd");
}

/** A template in which every string stays text. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + render(contents[i])).join(""));
}
