"use client";

import { type ReactNode, useState } from "react";
import { createScorer, type Result, type Scorer } from "webgop";

let loading: Promise<Scorer> | undefined;

async function inBrowser(form: FormData): Promise<Result> {
  loading ??= createScorer();
  return (await loading).score(form.get("audio") as File, String(form.get("text")));
}

async function onServer(form: FormData): Promise<Result> {
  const response = await fetch("/api/score", { method: "POST", body: form });
  if (!response.ok) throw new Error((await response.json()).message);
  return response.json();
}

export default function Page(): ReactNode {
  const [shown, setShown] = useState("");
  const using = (score: typeof inBrowser) => (form: FormData) =>
    score(form).then(
      ({ words }) => setShown(words.map(({ text, score }) => `${text} ${score}`).join(", ")),
      (error: Error) => setShown(error.message),
    );
  return (
    <form>
      <textarea name="text" aria-label="Text" defaultValue="We call it bear." />
      <input name="audio" aria-label="Recording" type="file" required />
      <button type="submit" formAction={using(inBrowser)}>
        Score in the browser
      </button>
      <button type="submit" formAction={using(onServer)}>
        Score on the server
      </button>
      <output>{shown}</output>
    </form>
  );
}
