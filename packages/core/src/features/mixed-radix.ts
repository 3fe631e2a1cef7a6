/** Fours first, since a pass of four costs what two passes of two do, and moves the data once. */
function factorsOf(size: number): number[] {
  if (size === 1) return [];
  let factor = size % 4 === 0 ? 4 : 2;
  while (size % factor !== 0) factor++;
  return [factor, ...factorsOf(size / factor)];
}

/**
 * A complex FFT of any length, by Stockham's passes, since Whisper's 400 samples are no power of two. It overwrites its input.
 * With n = radix · m values left and stride s, a pass is y[q + s(radix · p + k)] = ω^(s·p·k) Σ_j x[q + s(p + m·j)] ω^(s·m·j·k).
 */
export function mixedRadixFft(size: number): (interleaved: Float64Array) => Float64Array {
  const factors = factorsOf(size);
  const cos = Float64Array.from({ length: size }, (_, i) => Math.cos((2 * Math.PI * i) / size));
  const sin = Float64Array.from({ length: size }, (_, i) => -Math.sin((2 * Math.PI * i) / size));
  const spare = new Float64Array(2 * size);
  return (interleaved) => {
    let x = interleaved;
    let y: Float64Array = spare;
    let stride = 1;
    for (const radix of factors) {
      const gap = size / radix;
      for (let k = 0; k < radix; k++) {
        for (let first = 0; first < gap; first += stride) {
          for (let q = 0; q < stride; q++) {
            let re = 0;
            let im = 0;
            for (let at = first + q, turn = first * k; at < size; at += gap) {
              re += x[2 * at] * cos[turn] - x[2 * at + 1] * sin[turn];
              im += x[2 * at] * sin[turn] + x[2 * at + 1] * cos[turn];
              turn += gap * k;
              if (turn >= size) turn -= size;
            }
            const to = 2 * (q + radix * first + stride * k);
            y[to] = re;
            y[to + 1] = im;
          }
        }
      }
      stride *= radix;
      const swapped = x;
      x = y;
      y = swapped;
    }
    return x;
  };
}
