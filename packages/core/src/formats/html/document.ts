import { markup } from "../../plot/markup.ts";

/** Tiers differ in line as well as in colour, so that a black-and-white print can be read. */
const STYLE = `
body { margin: 0 auto; padding: 24px 20px 64px; max-width: 62rem; font: 15px/1.5 system-ui, sans-serif; color: #1a1c25; background: #fff; overflow-wrap: break-word }
h1 { margin: 0; font-size: 28px }
h2 { margin: 0; font-size: 22px }
h3 { margin: 20px 0 4px; font-size: 16px }
p, ul { margin: 4px 0 12px }
ul { padding-left: 20px }
li { margin-bottom: 4px; break-inside: avoid }
small, .hint, dt { color: #5d606d }
a { color: #3b45c9 }
.scroll { overflow-x: auto }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 4px 12px 4px 0; border-bottom: 1px solid #e4e2db; text-align: left; vertical-align: top }
thead th { border-color: #8b8d98; vertical-align: bottom }
tr { break-inside: avoid }
td.words { min-width: 12rem }
td small { display: block }
.faults { display: flex; flex-wrap: wrap; gap: 0 48px }
.faults > div { flex: 1 1 16rem }
.reading { margin-top: 32px; padding-top: 20px; border-top: 2px solid #1a1c25 }
dl { display: flex; flex-wrap: wrap; gap: 4px 28px; margin: 12px 0 }
dt { font-size: 13px }
dd { margin: 0; font-size: 24px; font-weight: 650 }
.passage { font-size: 20px; line-height: 1.9 }
.close, .mispronounced { padding: 0 2px; border-radius: 4px; text-underline-offset: 5px; print-color-adjust: exact }
.close { background: #faf5cf; text-decoration: underline dashed 1px }
.mispronounced { background: #ffdfb3; font-weight: 650; text-decoration: underline double 1px }
.omitted { color: #5d606d; text-decoration: line-through }
.inserted { color: #5d606d }
.key span { margin-right: 14px; white-space: nowrap }
.note { padding: 8px 12px; border-left: 3px solid #a84b00; background: #fff0d9 }
audio { max-width: 100% }
@media print {
  body { padding: 0; max-width: none }
  audio { display: none }
  a { color: inherit; text-decoration: none }
  table { font-size: 11px }
  td.words { min-width: 0 }
  section + .reading:not(.unmarked) { margin-top: 0; border: 0; break-before: page }
}
`;

export function documentStart(title: string): string {
  const head = markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; media-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>`;
  return `${head.text}\n<style>${STYLE}</style>\n<main>\n${markup`<h1>${title}</h1>`.text}\n`;
}

export const DOCUMENT_END = "</main>\n</html>\n";

/** A recording's place in the report. Any text is a valid id once its spaces and marks are spelt out. */
export const anchorOf = (id: string): string => `r-${id.replace(/[^a-z\d-]/gi, (char) => `_${char.charCodeAt(0)}_`)}`;
