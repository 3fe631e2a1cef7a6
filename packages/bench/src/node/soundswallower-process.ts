// Aligns a manifest's utterances with soundswallower, word and phone, and prints an `Aligned`.
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadUtterance } from "@webgop/cli/corpus/load";
import createModule from "soundswallower";
import { listCorpus } from "./corpus.ts";
import { type Aligned, plainWords } from "./soundswallower.ts";

const modelBase = join(dirname(fileURLToPath(import.meta.resolve("soundswallower"))), "model/");
const { Decoder } = await createModule({ modelBase } as object);
const decoder = new Decoder({ samprate: 16_000, loglevel: "FATAL" });
await decoder.initialize();

const aligned: Aligned = { ms: 0, right: 0 };
for (const item of await listCorpus(process.argv[2])) {
  const { samples, sampleRate } = (await loadUtterance(item)).recording;
  const words = plainWords(item.text).join(" ");
  if (decoder.get_config("samprate") !== sampleRate) {
    decoder.set_config("samprate", sampleRate);
    await decoder.reinitialize_audio();
  }
  const start = performance.now();
  try {
    decoder.set_align_text(words);
    decoder.start();
    decoder.process_audio(samples, false, true);
    decoder.stop();
    const { t: heard, w: segments = [] } = decoder.get_alignment({ align_level: 1 });
    if (heard === words && segments.every(({ w: phones = [] }) => phones.length > 0)) aligned.right++;
  } catch {
    // Its search lost the path. The audio still counts, which is in its favour.
  }
  aligned.ms += performance.now() - start;
}
console.log(JSON.stringify(aligned));
