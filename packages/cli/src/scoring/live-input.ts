// `webgop score - --live`.
import { scorerOf } from "@webgop/core/api/client";
import type { LiveSession } from "@webgop/core/api/scorer";
import { PcmStream, rawFormat } from "@webgop/core/audio/pcm-stream";
import { WebgopError } from "@webgop/core/errors";
import type { Result, WordResult } from "@webgop/core/result/result";
import { type EngineFlags, type ScoringFlags, scoreOptionsOf } from "../options/common.ts";
import { openWorkplace } from "./workplace.ts";

export interface LiveFlags {
  live?: boolean;
  sampleRate?: number;
  stopAtEnd?: boolean;
}

const DEFAULT_RATE = 16_000;

/** Scores standard input as it arrives, until it ends or Ctrl-C is pressed. */
export async function scoreLive(
  text: string,
  flags: EngineFlags & ScoringFlags & LiveFlags,
  onWord: (word: WordResult, index: number) => unknown,
): Promise<Result> {
  const { stdin } = process;
  if (stdin.isTTY) throw new WebgopError("usage", "--live reads standard input. Pipe PCM or a WAV stream into it.");
  const scorer = scorerOf(await openWorkplace(flags));
  const pcm = new PcmStream("Standard input", rawFormat(flags.sampleRate ?? DEFAULT_RATE));
  let live: LiveSession | undefined;
  let shown = 0;
  let interrupted = false;
  process.once("SIGINT", () => {
    interrupted = true;
    stdin.destroy();
  });
  try {
    try {
      for await (const bytes of stdin) {
        const samples = pcm.push(bytes);
        if (!pcm.format) continue;
        live ??= scorer.live(text, { ...scoreOptionsOf(flags), sampleRate: pcm.format.sampleRate });
        const { words, ended } = await live.push(samples);
        for (; shown < words.length; shown++) await onWord(words[shown], shown);
        if (ended && flags.stopAtEnd) break;
      }
    } catch (error) {
      if (!interrupted) throw error;
    }
    if (!live) throw new WebgopError("no-speech", "Standard input held no samples. Check what is piped into it.");
    return await live.finish();
  } finally {
    await scorer.close();
  }
}
