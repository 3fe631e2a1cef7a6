import { type Content, type Markup, markup } from "../../plot/markup.ts";
import { type CommonFault, classFaults } from "../../result/class-faults.ts";
import { shown } from "../../result/display.ts";
import { marksOf } from "../../result/marks.ts";
import { isFailure, type Outcome, type Result } from "../../result/result.ts";
import { SCORE_LABELS, SCORE_NAMES } from "../../result/summary.ts";
import { counted } from "../../text/counted.ts";
import { anchorOf, documentStart } from "./document.ts";

const FAULTS_SHOWN = 10;
const WORDS_SHOWN = 6;
const COLUMNS = ["Recording", ...Object.values(SCORE_LABELS), "Correct a minute", "Words to practise"];

const some = (words: string[]): string =>
  words.slice(0, WORDS_SHOWN).join(", ") + (words.length > WORDS_SHOWN ? "…" : "");

function row(outcome: Outcome): Markup {
  const { graded, note } = marksOf(outcome);
  const name = markup`<th scope="row"><a href="#${anchorOf(outcome.id)}">${outcome.id}</a></th>`;
  if (!graded) return markup`<tr>${name}<td colspan="${COLUMNS.length - 1}" class="hint">${note}</td></tr>\n`;
  const figures = [
    ...SCORE_NAMES.map((score) => shown(graded.scores[score])),
    Math.round(graded.wordsCorrectPerMinute),
  ];
  const notes = [graded.overruled.length > 0 && `${counted(graded.overruled.length, "word")} overruled.`, note];
  const words = markup`${some(graded.practise)}${notes.map((text) => text && markup`<small>${text}</small>`)}`;
  return markup`<tr>${name}${figures.map((figure) => markup`<td>${figure}</td>`)}<td class="words">${words}</td></tr>\n`;
}

function faults(title: string, found: CommonFault[]): Content {
  const items = found.slice(0, FAULTS_SHOWN).map(({ name, readers, words }) => {
    const where = words.length > 0 && markup` <small>(${some(words)})</small>`;
    return markup`<li><b>${name}</b>: ${counted(readers, "reader")}${where}</li>`;
  });
  return items.length > 0 && markup`<div><h3>${title}</h3><ul>${items}</ul></div>`;
}

/** The start of a report. With several recordings it has their table, and what they most often get wrong. */
export function overview(outcomes: readonly Outcome[]): string {
  if (outcomes.length === 1) return documentStart("Reading report");
  const { sounds, words } = classFaults(outcomes.filter((outcome): outcome is Result => !isFailure(outcome)));
  const marked = outcomes.filter((outcome) => marksOf(outcome).graded).length;
  const section = markup`<section>
<p class="hint">${counted(outcomes.length, "recording")}, ${marked} marked. A model made these marks, and is sometimes wrong.</p>
<h2>Marks</h2>
<div class="scroll" tabindex="0" role="region" aria-label="Marks"><table>
<thead><tr>${COLUMNS.map((column) => markup`<th scope="col">${column}</th>`)}</tr></thead>
<tbody>${outcomes.map(row)}</tbody></table></div>
<div class="faults">${faults("Commonest wrong sounds", sounds)}${faults("Commonest wrong words", words)}</div>
</section>
`;
  return documentStart("Class report") + section.text;
}
