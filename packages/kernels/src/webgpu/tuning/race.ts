/** Finds the fastest of several designs that give the same answer, in a limited time. */

export interface Entrant {
  /** Compiles the design, and runs it on a fixed problem. */
  answer(): Promise<Float32Array[]>;
  /** Resolves once it has done `size` units of work. */
  run(size: number): Promise<unknown>;
}

export interface Race {
  /** The first is the default, whose answer the others must give exactly. */
  entrants: Entrant[];
  isRight(answer: Float32Array[]): boolean;
  /** In milliseconds, as `deadline` is. */
  now(): number;
  /** Nothing but the default's first runs starts after it. */
  deadline: number;
}

export interface Winner {
  index: number;
  unitsPerMillisecond: number;
}

/** Long beside the wait for a submit, and beside the steps of a browser's clock. */
const RUN_MILLISECONDS = 12;
const LARGEST_SIZE = 4096;
const ROUNDS = 4;
/** An entrant that takes this many times the best is not timed again. */
const HOPELESS = 2;
/** A smaller gain over the default may be noise. */
const HANDICAP = 1.03;

function equal(a: Float32Array[], b: Float32Array[]): boolean {
  return a.every((values, i) => values.length === b[i].length && values.every((value, j) => value === b[i][j]));
}

/** Rejects if the default itself fails or is wrong. Any other entrant that does is left out. */
export async function race({ entrants, isRight, now, deadline }: Race): Promise<Winner> {
  let size = 1;
  const time = async (index: number): Promise<number> => {
    const start = now();
    return entrants[index].run(size).then(
      () => (now() - start) * (index > 0 ? HANDICAP : 1),
      () => Infinity,
    );
  };

  const expected = await entrants[0].answer();
  if (!isRight(expected)) throw new Error("its answer was wrong");
  // A first run also makes its buffers, so each size is timed twice.
  const warmTime = async (index: number): Promise<number> => Math.min(await time(index), await time(index));
  const times = [await warmTime(0)];
  while (times[0] < RUN_MILLISECONDS && size < LARGEST_SIZE && now() < deadline) {
    size *= 2;
    times[0] = await warmTime(0);
  }
  for (let index = 1; index < entrants.length && now() < deadline; index++) {
    const answer = await entrants[index].answer().catch(() => undefined);
    times.push(answer && equal(expected, answer) ? await warmTime(index) : Infinity);
  }
  // A GPU's clock rises under load, which would favour whichever ran last.
  for (let round = 0; round < ROUNDS && now() < deadline; round++) {
    for (const [index, best] of times.entries()) {
      if (best >= HOPELESS * Math.min(...times)) continue;
      const again = await time(index);
      times[index] = again === Infinity ? again : Math.min(best, again);
    }
  }
  const fastest = Math.min(...times);
  if (fastest === Infinity) throw new Error("it could not be timed");
  return { index: times.indexOf(fastest), unitsPerMillisecond: size / fastest };
}
