import { sample } from "generated:site";
import type { Samples } from "@webgop/core/api/scorer";
import { messageOf } from "@webgop/core/errors";
import type { Strictness } from "@webgop/core/pipeline/options";
import { isMismatch } from "@webgop/core/result/summary";
import { useEffect, useRef, useState } from "preact/hooks";
import { stopPlaying } from "../../audio/player.ts";
import { download } from "../../download.ts";
import { attemptOf } from "../../history/attempt.ts";
import { saveAttempt } from "../../history/store.ts";
import type { Course } from "../../practice/language.ts";
import { fingerprintOf, pairUploads, readTranscript, type Upload } from "../../practice/uploads.ts";
import { explain } from "../../practice/wording.ts";
import type { Session } from "../../scoring/session.ts";
import type { Audio, Scored } from "../../scoring/worker.ts";
import { type Following, useFollowing } from "../recording/use-following.ts";
import { type ClassList, idOf } from "./use-class.ts";
import { type TextBox, useText } from "./use-text.ts";

/** One recording of the text in the box. */
export interface Take {
  name: string;
  audio: Audio;
  /** Its identity in the history. Absent if it is not the user's own voice. */
  source?: string | Promise<string>;
}

export interface Reading extends Scored {
  /** Tells one reading from another. */
  key: number | string;
  audio: Audio;
  strictness: Strictness;
}

export interface Practice {
  following: Following;
  box: TextBox;
  /** The files that were chosen last. Score takes them, unless there is a `take` from the microphone or the sample. */
  uploads: Upload[];
  take?: Take;
  reading?: Reading;
  busy: boolean;
  /** Once something has been scored, the welcome gives way to the work. */
  started: boolean;
  problem?: string;
  /** News that stopped nothing. */
  notice?: string;
  setProblem(message: string | undefined): void;
  /** Sets the result aside, and keeps any files that were chosen. */
  chooseText(text: string): void;
  chooseFiles(files: File[]): Promise<void>;
  score(): void;
  scoreRecording(recording: Samples): void;
  scoreSample(): Promise<void>;
}

let readings = 0;

export function usePractice(session: Session, strictness: Strictness, list: ClassList, course: Course): Practice {
  const box = useText(course);
  const [uploads, setUploads] = useState<Upload[]>([]);
  const [take, setTake] = useState<Take>();
  const [reading, setReading] = useState<Reading>();
  const [busy, setBusy] = useState(false);
  const [started, setStarted] = useState(false);
  const following = useFollowing(session, strictness);
  const [problem, setProblem] = useState<string>();
  const [notice, setNotice] = useState<string>();
  /** Counts runs, so that one that has been overtaken shows nothing. */
  const run = useRef(0);
  /** What is being scored, or else what the result is of. */
  const scored = useRef<{ take: Take; text: string } | undefined>(undefined);
  /** A passage's file may still be being read when Score is pressed. */
  const passage = useRef<Promise<string | undefined> | undefined>(undefined);
  /** A recording ends long after the render that began it. */
  const now = useRef({ session, strictness, text: box.text, reading });
  now.current = { session, strictness, text: box.text, reading };

  function clear(): void {
    run.current++;
    scored.current = undefined;
    stopPlaying();
    setBusy(false);
    setReading(undefined);
    setProblem(undefined);
    setNotice(undefined);
    list.open(undefined);
  }

  async function scoreTake(chosen: Take, text: string, news?: string): Promise<void> {
    const { session, strictness, reading: last } = now.current;
    const { audio } = chosen;
    const before = scored.current;
    clear();
    const mine = run.current;
    scored.current = { take: chosen, text };
    setBusy(true);
    setStarted(true);
    const id = audio instanceof File ? idOf(audio) : "recording";
    const outcome = await session.score(audio, text, { id, strictness }).catch((error) => explain(error));
    if (run.current !== mine) return;
    setBusy(false);
    if (typeof outcome === "string") {
      // A recording of nothing, or a slip of the finger, must not cost the last result.
      const kept = audio instanceof File ? undefined : last;
      scored.current = kept && before;
      setReading(kept);
      return setProblem(outcome);
    }
    setReading({ ...outcome, key: ++readings, audio, strictness });
    setNotice(news);
    if (chosen.source === undefined || isMismatch(outcome.result)) return;
    await saveAttempt(attemptOf(outcome.result, new Date(), await chosen.source)).catch((error) =>
      setNotice(`This attempt is not in Progress. ${messageOf(error)}`),
    );
  }

  async function scoreUploads(): Promise<void> {
    const text = (await passage.current) ?? now.current.text;
    const [{ file }] = uploads;
    const late = list.rows.some((row) => row.text === text);
    if (uploads.length === 1 && !late)
      return scoreTake({ name: file.name, audio: file, source: fingerprintOf(file) }, text);
    clear();
    await list.add(uploads, text);
  }

  // A result on the page always follows the settings, and says so.
  useEffect(() => {
    const news = `The settings changed, so this was marked again, by the “${session.model.name}” model.`;
    if (scored.current) void scoreTake(scored.current.take, scored.current.text, reading && news);
  }, [session, strictness]);

  return {
    box,
    uploads,
    take,
    reading,
    busy,
    started: started || list.rows.length > 0,
    problem,
    notice,
    following,
    setProblem,
    chooseText(chosen) {
      clear();
      setTake(undefined);
      box.replace(chosen);
    },
    async chooseFiles(files) {
      if (files.length === 0) return;
      const { uploads: chosen, spare, passage: file } = pairUploads(files);
      setProblem(undefined);
      if (chosen.length > 0) {
        clear();
        setUploads(chosen);
        setTake(undefined);
      }
      if (spare.length > 0) {
        setProblem(`No recording goes with ${spare.map(({ name }) => name).join(", ")}. Give each pair the same name.`);
      }
      // It goes into the box, where it can be edited.
      passage.current = file && readTranscript(file).catch((error) => void setProblem(explain(error)));
      const text = await passage.current;
      if (text !== undefined) box.replace(text);
      now.current.text = text ?? now.current.text;
      passage.current = undefined;
    },
    score() {
      if (take) void scoreTake(take, box.text);
      else if (uploads.length > 0) void scoreUploads();
      else setProblem("There is nothing to score yet. Record yourself, or choose a file.");
    },
    scoreRecording(audio) {
      const recorded = { name: "Your recording", audio, source: `${audio.samples.length}-${Date.now()}` };
      setTake(recorded);
      setUploads([]);
      void scoreTake(recorded, now.current.text);
    },
    async scoreSample() {
      try {
        const audio = new File([(await download(sample.url)).bytes], "sample.wav");
        const synthetic = { name: "A synthetic voice, with three mistakes on purpose", audio };
        box.replace(sample.text);
        setTake(synthetic);
        await scoreTake(synthetic, sample.text);
      } catch (error) {
        setProblem(explain(error));
      }
    },
  };
}
