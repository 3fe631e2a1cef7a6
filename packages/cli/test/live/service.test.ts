// The built service, on loopback, against a plain WebSocket client and Microsoft's own SDK.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import sdk from "microsoft-cognitiveservices-speech-sdk";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { daemon, until } from "../daemon.ts";
import { begin, metric, post } from "../service/client.ts";
import { CLIP_TEXT, clip, SAMPLE, SAMPLE_TEXT } from "../webgop.ts";
import { PCM, pcmOf, quiet } from "./reading.ts";

const TOKEN = "s3cret";
const BEARER = { authorization: `Bearer ${TOKEN}` };
const OPENING = { text: CLIP_TEXT, sampleRate: 16_000 };

async function serve(...args) {
  const server = daemon(["serve", "--port", "0", "--backend", "wasm", "--threads", "1", ...args], {
    env: { WEBGOP_TOKEN: TOKEN },
  });
  return { ...server, port: Number((await server.said(/http:\/\/127\.0\.0\.1:(\d+)\//))[1]) };
}

let port;
let expected;
beforeAll(async () => {
  ({ port } = await serve("--max-duration", "15"));
  expected = (await post(port, { audio: readFileSync(SAMPLE), text: SAMPLE_TEXT }, BEARER)).json();
});

/** Sends the messages. `closed` gives the close code and the last thing that the server said. */
async function talk(at, messages, path = `/v1/live?token=${TOKEN}`, headers = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${at}${path}`, { headers });
  const said = [];
  socket.on("message", (data) => said.push(JSON.parse(data)));
  await once(socket, "open");
  for (const message of messages) socket.send(message instanceof Uint8Array ? message : JSON.stringify(message));
  return { socket, said, closed: once(socket, "close").then(([code]) => ({ code, last: said.at(-1) })) };
}

describe("/v1/live", () => {
  test("gives the words as they settle, and then what /v1/score gives", async () => {
    const pieces = Array.from({ length: Math.ceil(PCM.length / 3201) }, (_, i) =>
      PCM.subarray(3201 * i, 3201 * (i + 1)),
    );
    const { said, closed } = await talk(port, [
      { ...OPENING, text: SAMPLE_TEXT, id: "clip" },
      ...pieces,
      { type: "finish" },
    ]);
    expect(await closed).toEqual({ code: 1000, last: { type: "result", result: expected } });
    const live = said.flatMap(({ words = [] }) => words.map(({ text }) => text));
    expect(live.length).toBeGreaterThan(12);
    expect(live).toEqual(said[0].prompt.slice(0, live.length));
  });

  test("a client that leaves takes its session and its audio with it", async () => {
    const { socket, said } = await talk(port, [OPENING, clip()]);
    await until(() => expect(said).toHaveLength(2));
    expect(await metric(port, "webgop_queue_bytes", BEARER)).toBeGreaterThan(0);
    socket.terminate();
    for (const name of ["queue_bytes", "live_sessions"])
      await until(async () => expect(await metric(port, `webgop_${name}`, BEARER)).toBe(0));
  });

  test.each([
    ["/v1/live", {}, 401],
    ["/v1/live?token=wrong", {}, 401],
    ["/v1/live", { ...BEARER, origin: "https://elsewhere.example" }, 403],
    ["/v1/live", { ...BEARER, host: "elsewhere.example" }, 403],
    ["/v1/score", BEARER, 404],
    ["/speech/recognition/interactive/cognitiveservices/v1", { "ocp-apim-subscription-key": "wrong" }, 401],
  ])("%s with %j is refused with %i", async (path, headers, status) => {
    await expect(talk(port, [], path, headers)).rejects.toThrow(String(status));
  });

  test.each([
    [[Buffer.from("audio first")], "bad-request"],
    [[{ text: "hi" }], "bad-request"],
    [[{ ...OPENING, colour: "red" }], "bad-request"],
    [[{ ...OPENING, strictness: "harsh" }], "usage"],
    [[{ ...OPENING, text: "" }], "empty-text"],
    [[OPENING, { type: "finish" }], "no-speech"],
  ])("a bad session is told why: case %#", async (messages, code) => {
    expect(await (await talk(port, messages)).closed).toMatchObject({ code: 1008, last: { error: { code } } });
  });

  const cutShort = (cause) => ({
    result: {
      text: CLIP_TEXT,
      warnings: expect.arrayContaining([{ code: "cut-short", message: expect.stringMatching(cause) }]),
    },
  });

  test("a session that is too long, or on a stopping server, is answered for what it said; one too many is refused", async () => {
    const own = await serve("--model", "gmm", "--max-duration", "2", "--max-sessions", "1", "--idle-timeout", "300");
    const open = (...more) => until(() => talk(own.port, [OPENING, clip().subarray(44), ...more]));
    expect((await (await open(pcmOf(quiet(1)))).closed).last).toMatchObject(cutShort(/may last 2 s/));
    const last = await open();
    await expect(talk(own.port, [])).rejects.toThrow("429");
    await until(() => expect(last.said.length).toBeGreaterThan(1));
    expect((await own.stop()).status).toBe(0);
    expect((await last.closed).last).toMatchObject(cutShort(/stopping/));
  });

  test("so is one that falls idle", async () => {
    const own = await serve("--model", "gmm", "--idle-timeout", "1");
    // On a stalled machine the limit may pass before the audio is sent.
    await until(async () => {
      const { closed } = await talk(own.port, [OPENING, clip().subarray(44)]);
      expect((await closed).last).toMatchObject(cutShort(/Nothing came/));
    });
  });

  test("a request that offers HTTP/2 is still a plain request", async () => {
    const offer = { ...BEARER, connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "" };
    expect((await post(port, {}, offer)).json().text).toBe(CLIP_TEXT);
  });
});

/** Every word with its phonemes, against our own result. */
function expectEveryWord({ Words, PronunciationAssessment }) {
  expect(Words.map(({ Word }) => Word)).toEqual(expected.words.map(({ text }) => text.toLowerCase()));
  // More silence around a reading may tip a word from one of its pronunciations to another.
  const same = Words.filter(
    ({ Phonemes }, i) =>
      `${Phonemes.map(({ Phoneme }) => Phoneme)}` === `${expected.words[i].phones.map(({ ipa }) => ipa)}`,
  );
  expect(Words.length - same.length).toBeLessThanOrEqual(2);
  expect(Words.filter(({ Phonemes }) => !(Phonemes[0]?.PronunciationAssessment.AccuracyScore > 0))).toEqual([]);
  expect(Math.abs(PronunciationAssessment.PronScore - expected.scores.overall)).toBeLessThan(3);
}

describe("Azure's REST call", () => {
  function call(options, { audio = readFileSync(SAMPLE), language = "en-US", key = TOKEN, chunked = false } = {}) {
    const { outgoing, answer } = begin(
      port,
      `/speech/recognition/conversation/cognitiveservices/v1?language=${language}`,
      {
        "content-type": "audio/wav; codecs=audio/pcm; samplerate=16000",
        "ocp-apim-subscription-key": key,
        "pronunciation-assessment": Buffer.from(JSON.stringify({ ReferenceText: SAMPLE_TEXT, ...options })).toString(
          "base64",
        ),
        ...(chunked ? {} : { "content-length": audio.length }),
      },
    );
    outgoing.write(audio.subarray(0, 44));
    outgoing.end(audio.subarray(44));
    return answer;
  }
  const best = async (options) => (await call(options)).json().NBest[0];

  test("en-GB is scored as British, like the field accent", async () => {
    const { Words } = (await call({ PhonemeAlphabet: "IPA" }, { language: "en-GB" })).json().NBest[0];
    expect(Words[1].Phonemes.map(({ Phoneme }) => Phoneme).join("")).toBe("wɛðə");
    const asked = (accent) => post(port, { accent }, { authorization: `Bearer ${TOKEN}` });
    expect((await asked("gb")).json().accent).toBe("gb");
    expect((await asked("uk")).status).toBe(400);
  });

  test.each([false, true])("gives every word with its phonemes, chunked: %s", async (chunked) => {
    const audio = readFileSync(SAMPLE);
    // A client that streams cannot know the length.
    if (chunked) audio.fill(0, 4, 8).fill(0, 40, 44);
    expectEveryWord(
      (await call({ GradingSystem: "HundredMark", PhonemeAlphabet: "IPA" }, { audio, chunked })).json().NBest[0],
    );
  });

  test("honours the options, with Azure's defaults", async () => {
    const plain = await best({});
    expect(plain.PronScore).toBeCloseTo(expected.scores.overall / 20, 1);
    expect(plain.Words[1].Phonemes.map(({ Phoneme }) => Phoneme)).toEqual(["w", "eh", "dh", "er"]);
    expect(JSON.stringify(plain)).not.toMatch(/ProsodyScore|NBestPhonemes/);
    const rich = await best({ enableProsodyAssessment: "True", nBestPhonemeCount: 1 });
    expect([rich.ProsodyScore > 0, rich.Words[1].Phonemes[0].NBestPhonemes.length]).toEqual([true, 1]);
    expect(JSON.stringify((await best({ Granularity: "Word" })).Words)).toMatch(/^(?!.*Phoneme).*AccuracyScore/);
    expect(JSON.stringify((await best({ Granularity: "FullText" })).Words)).not.toMatch(/Score/);
    const ReferenceText = SAMPLE_TEXT.replace("nice", "nice Thursday");
    const errorsOf = async (EnableMiscue) =>
      (await best({ ReferenceText, EnableMiscue })).Words.map(({ ErrorType }) => ErrorType);
    expect(await errorsOf(true)).toContain("Omission");
    expect(await errorsOf(false)).not.toContain("Omission");
  });

  test.each([
    [{ ReferenceText: "" }, {}, 400, /reference text/],
    [{ GradingSystem: "Stars" }, {}, 400, /FivePoint, HundredMark/],
    [{}, { language: "fr-FR" }, 400, /fr-FR/],
    [{}, { audio: Buffer.alloc(99, "junk") }, 400, /undecodable-audio/],
    [{}, { key: "wrong" }, 401, /subscription key/],
    [{}, { audio: readFileSync(SAMPLE).fill(0, 44) }, 200, /InitialSilenceTimeout/],
  ])("refuses with the cause: case %#", async (options, request, status, cause) => {
    expect(await call(options, request)).toMatchObject({ status, text: expect.stringMatching(cause) });
  });
});

describe("Azure's Speech SDK", () => {
  sdk.Recognizer.enableTelemetry(false);

  function recognizer(audio, { text = SAMPLE_TEXT, language = "en-US" } = {}) {
    const config = sdk.SpeechConfig.fromHost(new URL(`ws://127.0.0.1:${port}`), TOKEN);
    config.speechRecognitionLanguage = language;
    // Or it would send at twice the speed of speech.
    config.setProperty("SPEECH-TransmitLengthBeforThrottleMs", "60000");
    const made = new sdk.SpeechRecognizer(config, audio);
    const assessment = new sdk.PronunciationAssessmentConfig(
      text,
      sdk.PronunciationAssessmentGradingSystem.HundredMark,
    );
    assessment.phonemeAlphabet = "IPA";
    assessment.applyTo(made);
    onTestFinished(() => new Promise((resolve) => made.close(resolve, resolve)));
    return made;
  }
  const file = () => sdk.AudioConfig.fromWavFileInput(readFileSync(SAMPLE));
  function pushed(parts, close) {
    const stream = sdk.AudioInputStream.createPushStream();
    for (const part of parts) stream.write(new Uint8Array(part).buffer);
    if (close) stream.close();
    return sdk.AudioConfig.fromStreamInput(stream);
  }
  const recognizeOnce = (made) => new Promise((resolve, reject) => made.recognizeOnceAsync(resolve, reject));
  const detailOf = (result) => sdk.PronunciationAssessmentResult.fromResult(result).detailResult;
  const pause = pcmOf(quiet(1.5));

  test.each([
    ["a file", file],
    ["a stream that stays open", () => pushed([PCM, pause], false)],
  ])("recognizeOnceAsync, from %s", async (_, audio) => {
    const result = await recognizeOnce(recognizer(audio()));
    expect([result.reason, result.text]).toEqual([sdk.ResultReason.RecognizedSpeech, SAMPLE_TEXT]);
    expectEveryWord(detailOf(result));
  });

  test.each([
    ["a file", file, 1],
    ["a stream of two readings", () => pushed([PCM, pause, PCM, pause], true), 2],
  ])("continuous recognition, from %s", async (_, audio, readings) => {
    const made = recognizer(audio());
    const [partial, final, cancelled] = [[], [], []];
    made.recognizing = (_, { result }) => partial.push(result.text);
    made.recognized = (_, { result }) => final.push(result);
    made.canceled = (_, { reason }) => cancelled.push(reason);
    await new Promise((resolve, reject) => {
      made.sessionStopped = resolve;
      made.startContinuousRecognitionAsync(undefined, reject);
    });
    expect([final.length, cancelled]).toEqual([readings, [sdk.CancellationReason.EndOfStream]]);
    for (const [i, result] of final.entries()) {
      expectEveryWord(detailOf(result));
      expect(result.offset / 1e7).toBeCloseTo(expected.words[0].start + (i * (PCM.length + pause.length)) / 32_000, 0);
    }
    expect(partial.length).toBeGreaterThan(5);
    expect(partial[4]).toMatch(/^the weather was very nice/);
  });

  test.each([
    [{ text: "" }, /reference text/],
    [{ language: "de-DE" }, /de-DE/],
  ])("%j is cancelled with the cause", async (options, cause) => {
    const details = sdk.CancellationDetails.fromResult(await recognizeOnce(recognizer(file(), options)));
    expect(details.ErrorCode).toBe(sdk.CancellationErrorCode.BadRequestParameters);
    expect(details.errorDetails).toMatch(cause);
  });

  test("silence on an open stream is no match", async () => {
    const result = await recognizeOnce(recognizer(pushed([pcmOf(quiet(6))], false)));
    expect(result.reason).toBe(sdk.ResultReason.NoMatch);
  });
});
