/** A read of less work is mostly the wait for the device, and a submit of less is mostly its cost to the host. */
export const LEAST_SUBMIT_WORK = 2 ** 27;
/** A speed is trusted for this many times the work that it was measured on. */
const REACH = 8;
const REMEMBERED_READS = 8;

/**
 * The most work in one submit, since Windows resets a device that is busy with one for two seconds. A read's time
 * includes the host's own delays, so it only ever understates the speed. The best of the last few therefore counts.
 */
export class SubmitBudget {
  private readonly recent: number[] = [];

  /** With an infinite time, nothing is bounded. */
  constructor(
    private readonly milliseconds: number,
    private readonly initial: number,
  ) {}

  get work(): number {
    if (this.milliseconds === Infinity) return Infinity;
    return this.recent.length > 0 ? Math.max(LEAST_SUBMIT_WORK, ...this.recent) : this.initial;
  }

  /** The device has done `work` within `milliseconds`. */
  observe(work: number, milliseconds: number): void {
    if (work < LEAST_SUBMIT_WORK) return;
    this.recent.push(work * Math.min(REACH, this.milliseconds / milliseconds));
    if (this.recent.length > REMEMBERED_READS) this.recent.shift();
  }
}
