import { average } from "@webgop/core/math/numeric";

/** Below this a microphone is off or still starting, which says nothing of the room. */
const DEAD_DB = -95;
const QUIETEST_SPEECH_DB = -62;
const ABOVE_ROOM_DB = 12;
/** What is this far under the loudest speech is breath or echo. */
const UNDER_VOICE_DB = 32;
const ROOM_SECONDS = 4;
/** A click is shorter. */
const SHORTEST_SPEECH = 0.15;
const FASTEST_WORD = 0.14;
const FINAL_PAUSE = 1.3;
/** For a reader who cannot have finished, or who has a long text. */
const THINKING_PAUSE = 3;
const LONG_TEXT_WORDS = 25;
const PATIENCE = 8;
export const LONGEST_RECORDING = 600;

/** In dB below full scale, less any DC offset. */
export function levelOf(block: Float32Array): number {
  const mean = average(block);
  return 10 * Math.log10(average(block.map((sample) => (sample - mean) ** 2)) + 1e-12);
}

/** Decides, as the sound arrives, when a reader has finished. */
export class AutoStop {
  seconds = 0;
  private readonly recent: number[] = [];
  private voice = DEAD_DB;
  private spoken = 0;
  private lastSpoken = 0;

  constructor(private readonly words: number) {}

  /** Takes the next block's level and length, and says whether to stop. */
  hear(level: number, seconds: number): boolean {
    this.seconds += seconds;
    if (level > DEAD_DB) this.recent.push(level);
    if (this.recent.length * seconds > ROOM_SECONDS) this.recent.shift();
    const room = Math.min(...this.recent);
    if (level > Math.max(QUIETEST_SPEECH_DB, room + ABOVE_ROOM_DB, this.voice - UNDER_VOICE_DB)) {
      // It rises by steps, so that a knock on the table does not pass for the voice.
      this.voice = Math.max(this.voice, Math.min(level, this.voice + 6));
      this.spoken += seconds;
      this.lastSpoken = this.seconds;
    }
    if (this.seconds >= LONGEST_RECORDING) return true;
    const quiet = this.seconds - this.lastSpoken;
    if (this.spoken < SHORTEST_SPEECH) return quiet >= PATIENCE;
    const mayBeDone = this.words <= LONG_TEXT_WORDS && this.spoken >= this.words * FASTEST_WORD;
    return quiet >= (mayBeDone ? FINAL_PAUSE : THINKING_PAUSE);
  }
}
