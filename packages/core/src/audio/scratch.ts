/** Half a minute at 16 kHz. Longer arrays are rare, and not worth keeping. */
const KEPT_LENGTH = 2 ** 19;

/** Gives zeros that are good until its next call. */
export type Scratch = (length: number) => Float32Array;

/** V8 counts dead typed arrays against its old generation, so a new one for each recording brings on full collections. */
export function scratch(): Scratch {
  let kept: Float32Array | undefined;
  return (length) => {
    if (length > KEPT_LENGTH) return new Float32Array(length);
    kept ??= new Float32Array(KEPT_LENGTH);
    return kept.subarray(0, length).fill(0);
  };
}
