import { sample } from "generated:site";
import type { Samples } from "@webgop/core/api/scorer";
import { messageOf } from "@webgop/core/errors";
import type { Strictness } from "@webgop/core/pipeline/options";
import { type Failure, failure, isFailure } from "@webgop/core/result/result";
import { isMismatch } from "@webgop/core/result/summary";
import { useEffect, useRef, useState } from "preact/hooks";
import { stopPlaying } from "../../audio/player.ts";
import { download } from "../../download.ts";
import { attemptOf } from "../../history/attempt.ts";
import { saveAttempt } from "../../history/store.ts";
import { SENTENCES } from "../../practice/sentences.ts";
import { pairUploads, readTranscript, stemOf } from "../../practice/uploads.ts";
import type { Session } from "../../scoring/session.ts";
import type { Audio, Scored } from "../../scoring/worker.ts";

/** Audio that is waiting to be scored. Without a transcript it is a reading of the text in the box. */
export interface Take {
  name: string;
  audio: Audio;
  transcript?: File;
  /** Set once it is in the history, or if it is not the user's own voice. */
  counted?: boolean;
}

export interface Reading extends Scored {
  /** Tells one reading from another. */
  key: number;
  audio: Audio;
  strictness: Strictness;
}

export interface Row {
  name: string;
  outcome: Reading | Failure;
}

export interface Practice {
  text: string;
  takes: Take[];
  /** One for each take that is done. */
  rows: Row[];
  busy: boolean;
  /** Once something has been scored, the welcome gives way to the work. */
  started: boolean;
  problem?: string;
  setText(text: string): void;
  setProblem(message: string | undefined): void;
  /** Starts afresh with a sentence. */
  chooseText(text: string): void;
  chooseFiles(files: File[]): Promise<void>;
  /** Cancels, and sets any result aside. */
  clear(): void;
  /** Stops scoring, and keeps the rows that are done. */
  cancel(): void;
  score(): void;
  scoreRecording(recording: Samples): void;
  scoreSample(): Promise<void>;
}

let readings = 0;

export function usePractice(session: Session, strictness: Strictness): Practice {
  const [text, setText] = useState(SENTENCES[0].text);
  const [takes, setTakes] = useState<Take[]>([]);
  const [rows, setRows] = useState<Row[]>([]);
  const [busy, setBusy] = useState(false);
  const [started, setStarted] = useState(false);
  const [problem, setProblem] = useState<string>();
  /** Counts runs, so that one that has been overtaken shows nothing. */
  const run = useRef(0);
  const scoredText = useRef("");
  /** A recording ends long after the render that began it. */
  const now = useRef({ session, strictness, text });
  now.current = { session, strictness, text };

  function cancel(): void {
    run.current++;
    setBusy(false);
  }

  function clear(): void {
    cancel();
    stopPlaying();
    setRows([]);
    setProblem(undefined);
  }

  async function read({ name, audio, transcript }: Take, prompt: string): Promise<Reading | Failure> {
    const { session, strictness } = now.current;
    const id = audio instanceof File ? stemOf(name) : "recording";
    try {
      const scored = await session.score(audio, transcript ? await readTranscript(transcript) : prompt, {
        id,
        strictness,
      });
      return { ...scored, key: ++readings, audio, strictness };
    } catch (error) {
      return failure(id, error);
    }
  }

  async function scoreTakes(chosen: Take[], prompt: string): Promise<void> {
    clear();
    const mine = run.current;
    scoredText.current = prompt;
    setTakes(chosen);
    setBusy(true);
    setStarted(true);
    const done: Row[] = [];
    for (const take of chosen) {
      done.push({ name: take.name, outcome: await read(take, prompt) });
      if (run.current !== mine) return;
      setRows([...done]);
    }
    setBusy(false);
    // Several files are somebody's corpus, not this learner's practice.
    if (chosen.length > 1) return;
    const [{ outcome }] = done;
    if (isFailure(outcome)) setProblem(outcome.error.message);
    else if (!chosen[0].counted && !isMismatch(outcome.result)) {
      chosen[0].counted = true;
      // The progress view says so when there is no storage.
      await saveAttempt(attemptOf(outcome.result, new Date())).catch(() => {});
    }
  }

  // A result on the page always follows the settings.
  useEffect(() => {
    if (busy || rows.length > 0) void scoreTakes(takes, scoredText.current);
  }, [session, strictness]);

  return {
    text,
    takes,
    rows,
    busy,
    started,
    problem,
    setText,
    setProblem,
    clear,
    cancel,
    chooseText(chosen) {
      clear();
      setTakes([]);
      setText(chosen);
    },
    async chooseFiles(files) {
      if (files.length === 0) return;
      clear();
      const { uploads, spare } = pairUploads(files);
      // One transcript by itself, or with its one recording, goes into the box, where it can be edited.
      const lone = files.length === 1 ? spare[0] : uploads.length === 1 ? uploads[0].transcript : undefined;
      if (uploads.length > 0) {
        setTakes(uploads.map(({ file, transcript }) => ({ name: file.name, audio: file, transcript })));
      }
      if (spare.length > 0 && files.length > 1) {
        setProblem(`No recording goes with ${spare.map(({ name }) => name).join(", ")}. Give each pair the same name.`);
      }
      if (!lone) return;
      try {
        setText(await readTranscript(lone));
        setTakes((current) => (current.length === 1 ? [{ ...current[0], transcript: undefined }] : current));
      } catch (error) {
        setProblem(messageOf(error));
      }
    },
    score() {
      if (takes.length === 0) setProblem("There is nothing to score yet. Record yourself, or choose a file.");
      else void scoreTakes(takes, text);
    },
    scoreRecording(recording) {
      void scoreTakes([{ name: "Your recording", audio: recording }], now.current.text);
    },
    async scoreSample() {
      try {
        const audio = new File([(await download(sample.url)).bytes], "sample.wav");
        setText(sample.text);
        await scoreTakes([{ name: audio.name, audio, counted: true }], sample.text);
      } catch (error) {
        setProblem(messageOf(error));
      }
    },
  };
}
