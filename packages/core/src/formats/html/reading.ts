import { type Content, Markup, markup } from "../../plot/markup.ts";
import { deliveryNotes } from "../../result/delivery-notes.ts";
import {
  isMisstressed,
  labelOf,
  remarkOn,
  remarkOnTone,
  shown,
  TIER_LABELS,
  TIERS,
  tierOf,
  toneFaultsOf,
} from "../../result/display.ts";
import { marksOf } from "../../result/marks.ts";
import { punctuate } from "../../result/punctuation.ts";
import { isFailure, type Outcome, type Result } from "../../result/result.ts";
import { remarkOnOvertime } from "../../result/set-aside.ts";
import { remarkOnPart, SCORE_LABELS, SCORE_NAMES, soundsToPractise, summaryOf } from "../../result/summary.ts";
import type { Attachment } from "../attachment.ts";
import { anchorOf } from "./document.ts";

/** By a file's first bytes. Safari plays nothing whose type is wrong. */
const AUDIO_TYPES: [RegExp, string][] = [
  [/^(RIFF|RF64)/, "wav"],
  [/^fLaC/, "flac"],
  [/^OggS/, "ogg"],
  [/^.{4}ftyp/s, "mp4"],
  [/^.E\xdf\xa3/s, "webm"],
  [/^\xff[\xf0\xf1\xf8\xf9]/, "aac"],
];
/** A multiple of three, so that the pieces' base64 can be joined. */
const PIECE_BYTES = 3 * 4096;

function player(bytes: Uint8Array): Markup {
  const piece = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + PIECE_BYTES));
  const type = AUDIO_TYPES.find(([start]) => start.test(piece(0)))?.[1] ?? "mpeg";
  let base64 = "";
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) base64 += btoa(piece(at));
  return new Markup(`<audio controls preload="none" src="data:audio/${type};base64,${base64}"></audio>\n`);
}

function figures({ scores, timing }: Result): Markup {
  const figure = (name: string, value: number): Markup => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`;
  const five = SCORE_NAMES.map((name) => figure(SCORE_LABELS[name], shown(scores[name])));
  return markup`<dl>${five}${figure("Words correct a minute", Math.round(timing.wordsCorrectPerMinute))}</dl>\n`;
}

function passage({ text, words }: Result): Markup {
  const tiers = words.map(tierOf);
  const marked = punctuate(text, words).map(({ before, after }, i) => {
    const [word, tier] = [words[i], tiers[i]];
    const span = markup`<span class="${tier}" title="${labelOf(word)}">${word.text || "+"}</span>`;
    const base = tier === "correct" ? word.text : span;
    const spelt = word.pinyin ? markup`<ruby>${base}<rt>${word.pinyin}</rt></ruby>` : base;
    return markup`${before}${spelt}${word.overruled && "*"}${after} `;
  });
  const key = TIERS.filter((tier) => tier !== "correct" && tiers.includes(tier)).map(
    (tier) => markup`<span class="${tier}">${tier === "inserted" && "+ "}${TIER_LABELS[tier]}</span> `,
  );
  const overruled = words.some((word) => word.overruled) && markup`<span>* the teacher's verdict</span>`;
  return markup`<p class="passage">${marked}</p>\n<p class="key">${key}${overruled}</p>\n`;
}

/** Each piece of advice once, with all the words that call for it. */
function advice(result: Result): Content {
  const wordsByTip = new Map<string, Set<string>>();
  const add = (tip: string, word: string): unknown => wordsByTip.set(tip, (wordsByTip.get(tip) ?? new Set()).add(word));
  for (const { phone, word } of soundsToPractise(result)) add(`${remarkOn(phone)}. ${phone.advice ?? ""}`, word.text);
  for (const word of result.words) {
    for (const fault of toneFaultsOf(word)) add(`${remarkOnTone(fault)}. ${fault.tone.advice}`, word.text);
    if (isMisstressed(word) && tierOf(word) !== "correct")
      add(`The stress seemed to be on the wrong syllable. ${word.stressAdvice ?? ""}`.trim(), word.text);
  }
  const items = [...wordsByTip].map(([tip, words]) => markup`<li><b>${[...words].join(", ")}</b>: ${tip}</li>\n`);
  return items.length > 0 && markup`<h3>To practise</h3>\n<ul>${items}</ul>\n`;
}

function marked(result: Result): Markup {
  const { title, detail } = summaryOf(result);
  const notes = deliveryNotes(result);
  const delivery = notes.length > 0 && markup`<p class="hint">${notes.join(" ")}</p>\n`;
  const remarks = [detail, remarkOnOvertime(result), remarkOnPart(result)].filter(Boolean).join(" ");
  return markup`<p><b>${title}.</b> ${remarks}</p>\n${figures(result)}${passage(result)}${delivery}${advice(result)}`;
}

/** One recording's part of a report. */
export function reading(outcome: Outcome, { file, audio }: Attachment = {}): string {
  const { graded, note } = marksOf(outcome);
  const result = isFailure(outcome) ? undefined : outcome;
  const facts = [
    file,
    result?.speaker,
    result && `${result.duration.toFixed(1)} s`,
    result && `model: ${result.model}`,
  ];
  return markup`<section class="reading${!graded && " unmarked"}" id="${anchorOf(outcome.id)}">
<h2>${outcome.id}</h2>
<p class="hint">${facts.filter(Boolean).join(" · ")}</p>
${note && markup`<p class="note">${note}</p>`}${result && audio && player(audio)}${result && graded && marked(result)}</section>
`.text;
}
