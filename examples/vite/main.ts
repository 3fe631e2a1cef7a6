import { createScorer, type LiveUpdate, type Result, type Scorer } from "webgop";

const passage = document.querySelector("p") as HTMLElement;
const button = document.querySelector("button") as HTMLButtonElement;
const output = document.querySelector("output") as HTMLElement;
const text = passage.textContent ?? "";

/** These filters remove quiet consonants. */
const UNPROCESSED = { noiseSuppression: false, echoCancellation: false, autoGainControl: false };
const PATIENCE_SECONDS = 6;

function show({ prompt, words, position }: LiveUpdate): void {
  const spans = prompt.map((word, i) => {
    const className = words[i]?.verdict ?? (i === position ? "current" : "");
    return Object.assign(document.createElement("span"), { textContent: word, className });
  });
  passage.replaceChildren(...spans.flatMap((span) => [span, " "]));
}

async function listen(scorer: Scorer): Promise<Result> {
  const context = new AudioContext();
  const live = scorer.live(text, { sampleRate: context.sampleRate });
  let stream: MediaStream | undefined;
  try {
    await context.audioWorklet.addModule("capture.js");
    stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED });
    const capture = new AudioWorkletNode(context, "capture");
    context.createMediaStreamSource(stream).connect(capture).connect(context.destination);
    await new Promise<void>((done, fail) => {
      capture.port.onmessage = ({ data }: MessageEvent<Float32Array>) =>
        live.push(data).then((update) => {
          show(update);
          if (update.ended || update.quiet > PATIENCE_SECONDS) done();
        }, fail);
    });
    capture.port.close();
    return await live.finish();
  } finally {
    live.cancel();
    for (const track of stream?.getTracks() ?? []) track.stop();
    await context.close();
  }
}

const scorer = await createScorer();
button.disabled = false;
button.onclick = async () => {
  button.disabled = true;
  output.textContent = await listen(scorer).then(
    ({ scores }) => `Overall ${scores.overall}`,
    (error: Error) => error.message,
  );
  button.disabled = false;
};
