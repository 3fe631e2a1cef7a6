import { WebgopError } from "../errors.ts";
import { readTable } from "../formats/table.ts";
import { average } from "../math/numeric.ts";
import { type Labels, UTTERANCE_ASPECTS, type UtteranceLabel, WORD_ASPECTS, type WordLabel } from "./labels.ts";
import { wordKey } from "./pairing.ts";
import { RatingColumns } from "./rating-columns.ts";

export const ID = ["id", "utterance_id", "utt_id", "utterance", "utt"];
const MAX_WORD_INDEX = 20_000;

interface Row {
  /** "FILE line N". */
  where: string;
  id: string;
  rater: string;
  text: string;
  speaker: string;
  word: string;
  index?: number;
  phone: string;
  ratings: Record<string, number>;
}

function refuse(where: string, fault: string): never {
  throw new WebgopError("bad-labels", `${where} ${fault}`);
}

function readRows(text: string, name: string): Row[] {
  const table = readTable(text, name, [ID], "bad-labels");
  const idKey = ID.find((key) => table.columns.includes(key)) as string;
  const columns = new RatingColumns(table.columns, name);
  const rows = table.rows.map((row): Row => {
    const where = `${name} line ${row.line}`;
    const { word = "", phone = "", word_index: place = "", rater = "", text = "", speaker = "" } = row.cells;
    if (row.fault) refuse(where, row.fault);
    if (!row.cells[idKey]) refuse(where, `has no "${idKey}". Repeat the utterance's id on each of its rows.`);
    if (!word && (phone || place)) refuse(where, 'has no "word". Repeat the word on each of its rows.');
    if (place && !(/^\d+([.,]0*)?$/.test(place) && Number.parseInt(place, 10) <= MAX_WORD_INDEX)) {
      refuse(where, `has the word_index ${JSON.stringify(place)}. Give a whole number up to ${MAX_WORD_INDEX}.`);
    }
    const ratings = columns.ratingsOf(row, phone ? "phone" : word ? "word" : "utterance");
    const index = place ? Number.parseInt(place, 10) : undefined;
    return { where, id: row.cells[idKey], rater, text, speaker, word, index, phone, ratings };
  });
  columns.refuseDoubtfulScales();
  return rows;
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** The rows of each word, by its place in the prompt. Places that nobody rated are empty. */
function rowsByWord(rows: Row[], firstIndex: number): Row[][] {
  const words: Row[][] = [];
  for (const row of rows) {
    if ((row.index === undefined) !== (rows[0].index === undefined)) {
      refuse(row.where, 'and an earlier row differ in having a "word_index". Give one on every word\'s row, or none.');
    }
    const last = words.at(-1);
    const continues = last?.[0].word === row.word && (row.phone !== "" || last.every((other) => other.phone));
    const place = row.index === undefined ? words.length - (continues ? 1 : 0) : row.index - firstIndex;
    words[place] ??= [];
    words[place].push(row);
  }
  return Array.from(words, (word) => word ?? []);
}

/** The ratings of a word or an utterance, which has at most one row of its own. */
function ownRatings(rows: Row[], what: string): Record<string, number> {
  if (rows.length > 1)
    refuse(rows[1].where, `rates ${what} again. Remove a row, or tell the rows apart by "word", "phone" or "rater".`);
  return rows[0]?.ratings ?? {};
}

function wordLabel(rows: Row[]): WordLabel {
  if (rows.length === 0) return { text: "" };
  const [{ word, where, index }] = rows;
  const other = rows.find((row) => wordKey(row.word) !== wordKey(word));
  if (other)
    refuse(other.where, `has "${other.word}" at word_index ${index}, where an earlier row has "${word}". Correct one.`);
  const label: WordLabel = {
    text: word,
    ...ownRatings(
      rows.filter((row) => !row.phone),
      `"${word}"`,
    ),
  };
  const phones = rows.filter((row) => row.phone);
  const unrated = phones.filter((row) => row.ratings.accuracy === undefined);
  if (unrated.length === phones.length) return label;
  if (unrated.length > 0) refuse(unrated[0].where, `has no rating. Rate every phone of "${word}", or none of them.`);
  const spelt = `${phones.map((row) => row.phone).join(" ")} `;
  if (index === undefined && ` ${spelt}${spelt}`.indexOf(` ${spelt}`, 1) < spelt.length) {
    refuse(where, `starts rows that could be "${word}" once or several times. Add a "word_index" column.`);
  }
  return { ...label, phones: phones.map((row) => row.phone), phoneScores: phones.map((row) => row.ratings.accuracy) };
}

function meanAspects<Aspect extends string>(
  labels: Partial<Record<Aspect, number>>[],
  aspects: readonly Aspect[],
): Partial<Record<Aspect, number>> {
  const means: Partial<Record<Aspect, number>> = {};
  for (const aspect of aspects) {
    const ratings = labels.flatMap((label) => label[aspect] ?? []) as number[];
    if (ratings.length > 0) means[aspect] = average(ratings);
  }
  return means;
}

/** The mean of the raters' labels for one word. */
function meanWord(words: WordLabel[], where: string): WordLabel {
  const text = words[0]?.text ?? "";
  const spelt = words.filter((word) => word.phones);
  const phones = spelt[0]?.phones;
  if (
    words.some((word) => wordKey(word.text) !== wordKey(text)) ||
    spelt.some((word) => `${word.phones}` !== `${phones}`)
  ) {
    refuse(
      where,
      `starts an utterance whose raters list different words or phones at "${text}". List the same for each.`,
    );
  }
  const phoneScores = phones?.map((_, i) => average(spelt.map((word) => word.phoneScores?.[i] ?? 0)));
  return { text, ...meanAspects(words, WORD_ASPECTS), ...(phones && { phones, phoneScores }) };
}

function utteranceLabel(rows: Row[], firstIndex: number): UtteranceLabel {
  const raters = groupBy(rows, (row) => row.rater);
  const ratings = raters.map((own) =>
    ownRatings(
      own.filter((row) => !row.word),
      `utterance ${rows[0].id}`,
    ),
  );
  const lists = raters.map((own) =>
    rowsByWord(
      own.filter((row) => row.word),
      firstIndex,
    ).map(wordLabel),
  );
  const words = Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, place) =>
    meanWord(
      lists.map((list) => list[place]).filter((word) => word?.text),
      rows[0].where,
    ),
  );
  const speaker = rows.find((row) => row.speaker)?.speaker;
  const text = rows.find((row) => row.text)?.text ?? "";
  return { text, ...(speaker && { speaker }), ...meanAspects(ratings, UTTERANCE_ASPECTS), words };
}

/** Reads a table in which a row rates a phone if it names one, else a word if it names one, else the utterance. */
export function parseLabelsCsv(text: string, name: string): Labels {
  const rows = readRows(text, name);
  const firstIndex = rows.some((row) => row.index === 0) ? 0 : 1;
  return new Map(groupBy(rows, (row) => row.id).map((own) => [own[0].id, utteranceLabel(own, firstIndex)]));
}
