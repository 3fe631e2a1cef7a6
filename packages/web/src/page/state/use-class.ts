import { messageOf } from "@webgop/core/errors";
import type { Strictness } from "@webgop/core/pipeline/options";
import { keepOverruled, overrule } from "@webgop/core/result/overrule";
import { failure, isFailure, type Result } from "@webgop/core/result/result";
import { useEffect, useRef, useState } from "preact/hooks";
import { type ClassRow, deleteRows, loadRows, saveRow } from "../../history/class-store.ts";
import { fingerprintOf, readTranscript, stemOf, type Upload } from "../../practice/uploads.ts";
import type { Session } from "../../scoring/session.ts";

export interface ClassList {
  rows: ClassRow[];
  busy: boolean;
  /** The key of the row whose result is shown. */
  opened?: string;
  /** Why the list will not survive a reload. */
  problem?: string;
  /** The rows that were marked under other settings. */
  outdated: ClassRow[];
  open(key: string | undefined): void;
  /** A file that is there already is marked again, in its place. */
  add(uploads: Upload[], passage: string): Promise<void>;
  mark(rows: ClassRow[]): void;
  /** Stops marking, and keeps every row. */
  cancel(): void;
  overrule(row: ClassRow, word: number): void;
  remove(rows: ClassRow[]): void;
}

export const resultOf = (row?: ClassRow): Result | undefined =>
  row?.outcome && !isFailure(row.outcome) ? row.outcome : undefined;

export const idOf = ({ name }: File): string => stemOf(name).normalize();

export function useClass(session: Session, strictness: Strictness): ClassList {
  const [rows, setRows] = useState<ClassRow[]>([]);
  const [busy, setBusy] = useState(false);
  const [opened, open] = useState<string>();
  const [problem, setProblem] = useState<string>();
  /** Marking outlasts many renders, and works on these. */
  const now = useRef({ session, strictness, rows, working: false, waiting: new Map<string, string>() }).current;
  Object.assign(now, { session, strictness });
  const report = (error: unknown): void => setProblem(messageOf(error));
  const find = (key: string): ClassRow | undefined => now.rows.find((row) => row.key === key);

  function show(next: ClassRow[]): void {
    now.rows = next;
    setRows(next);
  }

  function put(row: ClassRow): Promise<void> {
    show(find(row.key) ? now.rows.map((each) => (each.key === row.key ? row : each)) : [...now.rows, row]);
    return saveRow(row).catch(report);
  }

  // With no storage there is no list to lose, and saving says so.
  useEffect(() => {
    loadRows().then(
      (kept) => show([...kept.filter(({ key }) => !find(key)), ...now.rows]),
      () => {},
    );
  }, []);

  async function markOne({ key, file }: ClassRow, text: string): Promise<void> {
    const { session, strictness } = now;
    const id = idOf(file);
    const scored = await session.score(file, text, { id, strictness }).catch((error) => failure(id, error));
    const row = find(key);
    // It was cancelled or given another text. Or the model changed under it, and it takes its turn again.
    if (!row || now.waiting.get(key) !== text || session !== now.session) return;
    now.waiting.delete(key);
    if (isFailure(scored)) return put({ ...row, text, outcome: scored, run: undefined });
    const { result, ...run } = scored;
    return put({ ...row, text, outcome: keepOverruled(result, resultOf(row) ?? result), run: { ...run, strictness } });
  }

  async function work(): Promise<void> {
    setBusy(true);
    if (now.working) return;
    now.working = true;
    while (now.waiting.size > 0) {
      const [[key, text]] = now.waiting;
      const row = find(key);
      if (row) await markOne(row, text);
      else now.waiting.delete(key);
    }
    now.working = false;
    setBusy(false);
  }

  async function enrol({ file, transcript }: Upload, passage: string): Promise<string> {
    const key = await fingerprintOf(file);
    const row = find(key) ?? {
      key,
      file,
      text: passage,
      added: Math.max(Date.now(), 1 + (now.rows.at(-1)?.added ?? 0)),
    };
    try {
      const text = transcript ? await readTranscript(transcript) : passage;
      now.waiting.set(key, text);
      void put(row.text === text ? row : { ...row, text, outcome: undefined });
    } catch (error) {
      void put({ ...row, outcome: failure(idOf(file), error) });
    }
    return key;
  }

  return {
    rows,
    busy,
    opened,
    problem,
    open,
    outdated: rows.filter((row) => {
      const result = resultOf(row);
      const same = result?.model === session.model.name && result.accent === session.accent;
      return result && !(same && row.run?.strictness === strictness);
    }),
    async add(uploads, passage) {
      setBusy(true);
      open(undefined);
      const keys: string[] = [];
      for (const upload of uploads) keys.push(await enrol(upload, passage));
      await work();
      if (keys.length === 1) open(keys[0]);
    },
    mark(chosen) {
      for (const { key, text } of chosen) now.waiting.set(key, text);
      void work();
    },
    cancel() {
      now.waiting.clear();
      setBusy(false);
    },
    overrule({ key }, word) {
      const [row, result] = [find(key), resultOf(find(key))];
      if (row && result) void put({ ...row, outcome: overrule(result, word) });
    },
    remove(chosen) {
      show(now.rows.filter((row) => !chosen.some(({ key }) => key === row.key)));
      deleteRows(chosen).catch(report);
    },
  };
}
