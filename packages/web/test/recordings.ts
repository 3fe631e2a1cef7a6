import { readFileSync } from "node:fs";
import { SAMPLE } from "../../cli/test/webgop.ts";

const RATE = 16_000;

/** A stretch of the sample as a WAV file, with silence before and after it. */
export function sampleBetween(start, end, margin = 0.3, path = SAMPLE) {
  const sample = readFileSync(path);
  const at = (seconds) => 44 + 2 * Math.round(seconds * RATE);
  const quiet = Buffer.alloc(at(margin) - 44);
  const file = Buffer.concat([sample.subarray(0, 44), quiet, sample.subarray(at(start), at(end)), quiet]);
  file.writeUInt32LE(file.length - 8, 4);
  file.writeUInt32LE(file.length - 44, 40);
  return file;
}

export const upload = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** "The weather was very nice", as the browser's own MediaRecorder writes it: Opus in WebM. */
export async function compressedFile(page) {
  const bytes = await page.evaluate(
    async (wav) => {
      const context = new AudioContext();
      const source = new AudioBufferSourceNode(context, {
        buffer: await context.decodeAudioData(new Uint8Array(wav).buffer),
      });
      const recorder = new MediaRecorder(source.connect(context.createMediaStreamDestination()).stream);
      const recorded = new Promise((resolve) => recorder.addEventListener("dataavailable", resolve));
      source.onended = () => recorder.stop();
      recorder.start();
      source.start();
      const { data } = await recorded;
      await context.close();
      return [...new Uint8Array(await data.arrayBuffer())];
    },
    [...sampleBetween(0, 1.3)],
  );
  return upload("take.webm", bytes);
}
