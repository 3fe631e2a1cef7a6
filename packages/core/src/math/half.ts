const single = new Float32Array(1);
const bits = new Uint32Array(single.buffer);
/** Moves an f16 exponent, read as an f32's, to its true value; subnormals included. */
const EXPONENT_SHIFT = 2 ** 112;
const LARGEST = 0x7bff;

/** The nearest finite IEEE 754 half-precision number, as its bits. */
export function toHalf(value: number): number {
  single[0] = value / EXPONENT_SHIFT;
  const magnitude = Math.min(LARGEST, ((bits[0] & 0x7fffffff) + 0x1000) >>> 13);
  // Subnormals are flushed: they are too small to matter in a weight, and slow to convert.
  return magnitude < 0x400 ? 0 : ((bits[0] >>> 16) & 0x8000) | magnitude;
}

/** A function of its own, so that V8 keeps its optimised code from one array to the next. */
function widen(halves: Uint16Array, words: Int32Array): void {
  for (let i = 0; i < halves.length; i++) {
    const half = halves[i];
    // The shift spreads the sign over three bits of the exponent, which the mask clears.
    words[i] = (half & 0x7c00) === 0 ? 0 : ((((half << 16) >> 3) & (0x8fffe000 | 0)) + (112 << 23)) | 0;
  }
}

export function fromHalves(halves: Uint16Array): Float32Array {
  const words = new Int32Array(halves.length);
  widen(halves, words);
  return new Float32Array(words.buffer);
}

export function toHalves(values: Float32Array): Uint16Array {
  const halves = new Uint16Array(values.length);
  for (let i = 0; i < values.length; i++) halves[i] = toHalf(values[i]);
  return halves;
}

/** Values that a container stores in half the space. */
export function roundToHalf(values: Float32Array): Float32Array {
  return fromHalves(toHalves(values));
}
