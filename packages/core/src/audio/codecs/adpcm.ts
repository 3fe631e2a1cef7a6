// Four-bit ADPCM, as dictation machines write it: IMA's in Microsoft's and in Apple's blocks, and Microsoft's own.
import { bigEndian, littleEndian } from "../bytes.ts";
import { checkLayout } from "../limits.ts";
import type { Block } from "../mix.ts";
import type { Output } from "../output.ts";
import type { PcmFormat } from "../pcm.ts";
import type { Track } from "../track.ts";

// biome-ignore format: a table
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8];
const MS_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
/** In 256ths: the weights of the last sample and of the one before, for each of the seven predictors. */
const MS_LAST = [256, 512, 0, 192, 240, 460, 392];
const MS_BEFORE = [0, -256, 0, 64, 0, -208, -232];

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
const short = (value: number): number => (value << 16) >> 16;

interface ImaState {
  sample: number;
  index: number;
}

function imaSample(state: ImaState, code: number): number {
  const step = IMA_STEPS[Math.min(state.index, 88)];
  const change = (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
  state.sample = clamp(state.sample + (code & 8 ? -change : change), -32_768, 32_767);
  state.index = clamp(state.index + IMA_MOVES[code & 7], 0, 88);
  return state.sample / 32_768;
}

/** Each channel's first sample and step, then the channels in turns of four bytes. */
function imaBlock(block: Uint8Array, states: ImaState[]): Block {
  const stride = 4 * states.length;
  const turns = Math.floor(block.length / stride) - 1;
  if (turns < 0) return [];
  return states.map((_, c) => {
    const state = { sample: short(littleEndian(block, 4 * c, 2)), index: block[4 * c + 2] };
    const out = new Float32Array(1 + 8 * turns);
    out[0] = state.sample / 32_768;
    for (let i = 0; i < 8 * turns; i++) {
      out[i + 1] = imaSample(state, (block[stride * (1 + (i >> 3)) + 4 * c + ((i & 7) >> 1)] >> (4 * (i & 1))) & 15);
    }
    return out;
  });
}

/** The channels in turns of 34 bytes: nine bits of the last sample, the step, and 64 codes. */
function ima4Blocks(blocks: Uint8Array, states: ImaState[]): Block {
  const turns = Math.floor(blocks.length / (34 * states.length));
  return states.map((state, c) => {
    const out = new Float32Array(64 * turns);
    for (let turn = 0; turn < turns; turn++) {
      const at = 34 * (turn * states.length + c);
      const head = short(bigEndian(blocks, at, 2));
      // The bits that the header drops carry over from the block before, where the two agree.
      if (state.index !== (head & 127) || Math.abs((head & ~127) - state.sample) > 127) state.sample = head & ~127;
      state.index = head & 127;
      for (let i = 0; i < 64; i++)
        out[64 * turn + i] = imaSample(state, (blocks[at + 2 + (i >> 1)] >> (4 * (i & 1))) & 15);
    }
    return out;
  });
}

/** Each channel's predictor, step and first two samples, then interleaved codes with the high half of a byte first. */
function msBlock(block: Uint8Array, { length: channels }: ImaState[]): Block {
  const count = Math.floor((2 * (block.length - 7 * channels)) / channels);
  if (count < 0) return [];
  return Array.from({ length: channels }, (_, c) => {
    const predictor = Math.min(block[c], 6);
    let [step, last, before] = [1, 3, 5].map((field) => short(littleEndian(block, field * channels + 2 * c, 2)));
    const out = new Float32Array(2 + count);
    out.set([before / 32_768, last / 32_768]);
    for (let i = 0, at = c; i < count; i++, at += channels) {
      const code = (block[7 * channels + (at >> 1)] >> (at & 1 ? 0 : 4)) & 15;
      const predicted = Math.trunc((last * MS_LAST[predictor] + before * MS_BEFORE[predictor]) / 256);
      before = last;
      last = clamp(predicted + ((code << 28) >> 28) * step, -32_768, 32_767);
      step = clamp((MS_ADAPTATION[code] * step) >> 8, 16, 2 ** 21);
      out[2 + i] = last / 32_768;
    }
    return out;
  });
}

export function decodeTrack(track: Track, output: Output): void {
  const { channels, sampleRate } = track.format as PcmFormat;
  checkLayout(sampleRate, channels, output.name);
  const decode = track.codec === "ima4" ? ima4Blocks : track.codec === "ms-adpcm" ? msBlock : imaBlock;
  const states = Array.from({ length: channels }, () => ({ sample: 0, index: 0 }));
  for (const packet of output.packetsOf(track)) output.add(decode(packet, states), sampleRate);
}
