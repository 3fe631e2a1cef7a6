import type { Samples } from "@webgop/core/api/scorer";
import { isUnsupported } from "@webgop/core/audio/limits";
import { mixDown } from "@webgop/core/audio/mix";

/** The browser resamples to the context's rate. This is the models' own. */
const RATE = 16_000;
/** The browser decodes a file whole, before its length can be checked. */
const MAX_BYTES = 100 * 2 ** 20;

/** Runs `work`, and again on the browser's own decoding if the file is of a kind that WebGOP does not read. */
export async function withBrowserDecoder<T>(
  audio: File | Samples,
  work: (audio: File | Samples) => Promise<T>,
): Promise<T> {
  try {
    return await work(audio);
  } catch (error) {
    if (!(audio instanceof File && audio.size <= MAX_BYTES && isUnsupported(error))) throw error;
    const decoding = new OfflineAudioContext(1, 1, RATE).decodeAudioData(await audio.arrayBuffer());
    const buffer = await decoding.catch(() => Promise.reject(error));
    const block = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
    return work({ samples: mixDown(() => [block], block.length, buffer.length), sampleRate: RATE });
  }
}
