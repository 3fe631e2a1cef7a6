import { SAMPLE } from "../../cli/test/webgop.ts";

/** Chromium's flags for a microphone that reads the sample over and over. A busy machine drops some of its samples. */
export const FAKE_MICROPHONE = ["--use-fake-device-for-media-stream", `--use-file-for-fake-audio-capture=${SAMPLE}`];

/** Runs in the page. The sound comes from within the recording's own AudioContext, so no sample is ever dropped. */
export async function replaceMicrophone(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const probe = new AudioContext();
  const buffer = await probe.decodeAudioData(bytes.buffer);
  void probe.close();
  AudioContext.prototype.createMediaStreamSource = function () {
    const source = new AudioBufferSourceNode(this, { buffer, loop: true, loopStart: buffer.duration - 0.1 });
    source.start();
    return source;
  };
}

/** Until the page is loaded again, each recording hears this file, and then the silence that it ends with. */
export const willSay = (page, wav) => page.evaluate(replaceMicrophone, wav.toString("base64"));

/** Presses a button that starts a recording. The page ignores it for 0.8 s after the last one, as a second tap on Stop. */
export async function recordAgain(button) {
  await button.page().waitForTimeout(1000);
  await button.click();
}
