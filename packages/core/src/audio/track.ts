import { WebgopError } from "../errors.ts";
import { checkDuration, checkLayout, MAX_DECODED_SAMPLES, undecodable } from "./limits.ts";
import { type Block, mixDown } from "./mix.ts";
import type { Recording } from "./recording.ts";
import { damaged, truncated } from "./warnings.ts";

export type Codec = "flac" | "mp3" | "vorbis" | "opus" | "aac";

/** Compressed audio, out of its container. */
export interface Track {
  codec: Codec;
  /** What the codec must know before the first packet: its header packets, in order. */
  setup: Uint8Array[];
  packets: Uint8Array[];
  /** Seconds of encoder delay, where the container states it and the codec's own header does not. */
  delay?: number;
  /** Seconds that remain once the delay and the encoder's padding are dropped. */
  duration?: number;
  cutOff: boolean;
  damaged: boolean;
}

/** Each module in codecs/ exports one as `decodeTrack`. */
export type TrackDecoder = (track: Track, output: Output) => Promise<void> | void;

/** More than 30 minutes of any encoder's shortest packets, and few enough to list. */
const MAX_PACKETS = 1_000_000;

export function addPacket(packets: Uint8Array[], packet: Uint8Array, name: string): void {
  if (packets.push(packet) > MAX_PACKETS) checkDuration(Number.POSITIVE_INFINITY, name);
}

/** Collects what a codec decodes, and stops it at the limits, whatever the header claimed. */
export class Output {
  private readonly blocks: Block[] = [];
  private sampleRate = 0;
  private length = 0;
  private lostAtStart = 0;
  private damaged = false;

  constructor(readonly name: string) {}

  /** Keeps the arrays. */
  add(block: Block, sampleRate: number): void {
    if (!block[0]?.length) return;
    checkLayout(sampleRate, block.length, this.name);
    if (this.sampleRate !== 0 && (sampleRate !== this.sampleRate || block.length !== this.blocks[0].length)) {
      throw undecodable(this.name, "changes its sample rate or its channels part of the way through");
    }
    this.sampleRate = sampleRate;
    this.length += block[0].length;
    this.checkLength(this.length, block.length);
    if (this.blocks.length === 0) this.blocks.push(block.map(() => new Float32Array(this.lostAtStart)));
    this.blocks.push(block);
  }

  /** Notes a packet that could not be decoded. Silence stands in for its samples, so that later times stay right. */
  lose(samples = 0): void {
    this.damaged = true;
    if (this.blocks.length === 0) {
      this.length += samples;
      this.lostAtStart += samples;
    } else if (samples > 0) {
      const channels = this.blocks[0].length;
      this.checkLength(this.length + samples, channels);
      this.add(new Array<Float32Array>(channels).fill(new Float32Array(samples)), this.sampleRate);
    }
  }

  private checkLength(length: number, channels: number): void {
    checkDuration(length / this.sampleRate, this.name);
    if (length * channels <= MAX_DECODED_SAMPLES) return;
    throw new WebgopError(
      "audio-too-long",
      `${this.name} holds too many samples. Cut it, or export it as mono at 16 kHz.`,
    );
  }

  finish(track: Track): Recording {
    const { blocks, sampleRate } = this;
    const start = Math.round((track.delay ?? 0) * sampleRate);
    if (blocks.length === 0 || start >= this.length) throw undecodable(this.name, "holds no audio that can be decoded");
    // Padding is a few packets long. A duration that would drop more is wrong.
    const stated = start + Math.round((track.duration ?? 0) * sampleRate);
    const end = stated > start && stated > this.length - 0.25 * sampleRate ? stated : this.length;
    const samples = mixDown(() => blocks, blocks[0].length, this.length).subarray(start, end);
    const warnings = track.cutOff ? [truncated(samples.length / sampleRate)] : [];
    if (track.damaged || this.damaged) warnings.push(damaged());
    return { samples, sampleRate, warnings };
  }
}
