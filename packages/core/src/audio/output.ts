import { WebgopError } from "../errors.ts";
import { checkDuration, checkLayout, MAX_DECODED_SAMPLES, undecodable } from "./limits.ts";
import { type Block, mixDown, silenceBeyond } from "./mix.ts";
import type { Recording } from "./recording.ts";
import { editedStretches, type Mark, type Stretch, withGaps } from "./timeline.ts";
import type { Track } from "./track.ts";
import { damaged, dropouts, truncated } from "./warnings.ts";

/** Each module in codecs/ exports one as `decodeTrack`. */
export type TrackDecoder = (track: Track, output: Output) => Promise<void> | void;

/** Lossy codecs overshoot full scale on clipped sound, but only a damaged scale factor goes this far. */
const LOUDEST = 4;

/** Padding is a few packets long. A duration that would drop more is wrong. */
function paddingStart(
  { duration = 0 }: Pick<Track, "duration">,
  start: number,
  length: number,
  sampleRate: number,
): number {
  const stated = start + Math.round(duration * sampleRate);
  return stated > start && stated > length - 0.25 * sampleRate ? stated : length;
}

/** Channels are mixed whenever this many samples of each have gathered (22 s at 48 kHz), to hold little more than mono. */
const MIX_SAMPLES = 2 ** 20;

/** Collects what a codec decodes, and stops it at the limits, whatever the header claimed. */
export class Output {
  /** Mono, by where each piece starts. What lies between pieces was lost. */
  private readonly pieces = new Map<number, Float32Array>();
  private unmixed: Block[] = [];
  private unmixedLength = 0;
  private sampleRate = 0;
  private length = 0;
  private damaged = false;
  private readonly marks: Mark[] = [];

  constructor(
    readonly name: string,
    private readonly maxSeconds?: number,
  ) {}

  /** A codec takes its packets from here, so that their stated times can be set against what it has decoded. */
  *packetsOf({ packets, times }: Track): Iterable<Uint8Array> {
    for (const [i, packet] of packets.entries()) {
      const time = times?.[i];
      if (time !== undefined) this.marks.push({ sample: this.length, time });
      yield packet;
    }
  }

  /** Keeps the arrays. */
  add(block: Block, sampleRate: number): void {
    if (!block[0]?.length) return;
    checkLayout(sampleRate, block.length, this.name);
    this.sampleRate ||= sampleRate;
    if (sampleRate !== this.sampleRate) throw undecodable(this.name, "changes its sample rate part of the way through");
    if (this.unmixedLength >= MIX_SAMPLES || block.length !== this.unmixed[0]?.length) this.mix();
    for (const channel of block) if (silenceBeyond(channel, LOUDEST) > 0) this.damaged = true;
    this.unmixed.push(block);
    this.unmixedLength += block[0].length;
    this.length += block[0].length;
    this.checkLength();
  }

  /** Notes a packet that could not be decoded. Silence stands in for its samples, so that later times stay right. */
  lose(samples = 0): void {
    this.mix();
    this.damaged = true;
    this.length += samples;
    if (this.sampleRate > 0) this.checkLength();
  }

  finish(track: Omit<Track, "codec" | "setup" | "packets">): Recording {
    this.mix();
    const { sampleRate } = this;
    const start = Math.round((track.delay ?? 0) * sampleRate);
    if (sampleRate === 0 || start >= this.length) throw undecodable(this.name, "holds no audio that can be decoded");
    this.checkLength();
    let whole: Float32Array = new Float32Array(this.length);
    for (const [at, piece] of this.pieces) whole.set(piece, at);
    this.pieces.clear();
    const { stretches, missing } = withGaps(this.marks, this.length, sampleRate);
    whole = this.splice(whole, stretches);
    const samples = track.edits
      ? this.splice(whole, editedStretches(track.edits, start, whole.length, sampleRate))
      : whole.subarray(start, paddingStart(track, start, whole.length, sampleRate));
    if (samples.length === 0) throw undecodable(this.name, "is trimmed to nothing by its edit list");
    const warnings = track.cutOff ? [truncated(samples.length / sampleRate)] : [];
    if (track.damaged || this.damaged) warnings.push(damaged());
    else if (missing > 0) warnings.push(dropouts(missing));
    return { samples, sampleRate, warnings };
  }

  private splice(samples: Float32Array, stretches: Stretch[]): Float32Array {
    const [first] = stretches;
    if (stretches.length === 1 && first.from !== undefined)
      return samples.subarray(first.from, first.from + first.length);
    this.length = stretches.reduce((sum, { length }) => sum + length, 0);
    this.checkLength();
    const spliced = new Float32Array(this.length);
    let at = 0;
    for (const { from, length } of stretches) {
      if (from !== undefined) spliced.set(samples.subarray(from, from + length), at);
      at += length;
    }
    return spliced;
  }

  private mix(): void {
    const { unmixed, unmixedLength } = this;
    if (unmixedLength === 0) return;
    this.pieces.set(
      this.length - unmixedLength,
      mixDown(() => unmixed, unmixed[0].length, unmixedLength),
    );
    this.unmixed = [];
    this.unmixedLength = 0;
  }

  private checkLength(): void {
    checkDuration(this.length / this.sampleRate, this.name, this.maxSeconds);
    if (this.length <= MAX_DECODED_SAMPLES) return;
    throw new WebgopError(
      "audio-too-long",
      `${this.name} holds too many samples. Cut it, or export it at 48 kHz or less.`,
    );
  }
}
