/** What the HTML reports are laid out with. */
import { type Content, type Markup, markup } from "../../plot/markup.ts";
import type { Table } from "./tables.ts";

export const REPORT_STYLE = `
body { margin: 0 auto; padding: 24px 20px 64px; max-width: 1090px; font: 15px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff }
h1 { margin: 0; font-size: 28px }
h2 { margin: 40px 0 4px; padding-top: 16px; border-top: 1px solid #d8dde3; font-size: 20px }
p, ul { margin: 4px 0 16px; max-width: 80ch; color: #505963; overflow-wrap: anywhere }
.row { display: flex; flex-wrap: wrap; gap: 20px; align-items: flex-start; margin: 16px 0 }
.card { flex: 1 1 130px; padding: 12px 16px; border-radius: 8px; background: #f1f6fa; color: #505963 }
.card b { display: block; font-size: 30px; line-height: 1.2; color: #0b4f79 }
svg { max-width: 100%; height: auto }
.scroll { flex: 1 1 auto; max-width: 100%; overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
caption { padding: 4px 0; text-align: left; font-weight: 600 }
th, td { padding: 3px 20px 3px 0; border-bottom: 1px solid #e6e9ed; text-align: left; white-space: nowrap }
thead th { border-color: #9aa3ad; font-weight: 600 }
tbody th { font-weight: 400 }
small { color: #66707a }
details { margin: 8px 0 }
summary { cursor: pointer; color: #0b5f92 }
`;

function cell(text: string): Markup {
  const [value, interval] = text.split(/(?=\[)/);
  return markup`<td>${value.startsWith("[") ? markup`<small>${value}</small>` : value}${interval && markup`<small>${interval}</small>`}</td>`;
}

export function table({ title, header, rows }: Table): Content {
  const body = rows.map(([name, ...cells]) => markup`<tr><th scope="row">${name}</th>${cells.map(cell)}</tr>\n`);
  const head = header.map((name) => markup`<th scope="col">${name}</th>`);
  return (
    rows.length > 0 &&
    markup`<div class="scroll"><table><caption>${title}</caption><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`
  );
}

export function row(...items: Content[]): Markup {
  return markup`<div class="row">${items}</div>\n`;
}

export function list(items: string[]): Content {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}
