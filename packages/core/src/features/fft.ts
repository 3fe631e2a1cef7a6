/** The power spectrum of real frames of one power-of-two size, by a complex transform of half that size. */
export class RealFft {
  /** Sample i of a frame goes to `buffer[slots[i]]`: pairs of samples are complex points, in bit-reversed order. */
  readonly slots: Int32Array;
  readonly buffer: Float64Array;
  /** Bins 0 .. size / 2 - 1. Mel filters never reach the Nyquist bin. */
  readonly power: Float64Array;
  /** cos and -sin of 2πk / size, interleaved. */
  private readonly twiddles: Float64Array;

  /** `size` is at least 8. */
  constructor(readonly size: number) {
    this.slots = new Int32Array(size);
    for (let point = 1; point < size / 2; point++) {
      this.slots[2 * point] = ((this.slots[point & ~1] >> 1) & ~1) | (point & 1 ? size / 2 : 0);
    }
    for (let i = 1; i < size; i += 2) this.slots[i] = this.slots[i - 1] + 1;
    this.buffer = new Float64Array(size);
    this.power = new Float64Array(size / 2);
    this.twiddles = new Float64Array(2 * size);
    for (let k = 0; k < size; k++) {
      this.twiddles[2 * k] = Math.cos((2 * Math.PI * k) / size);
      this.twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
    }
  }

  /** Fills `power` from `buffer`, which it overwrites. */
  run(): void {
    const { buffer, size, twiddles } = this;
    const evenPasses = Math.clz32(size) % 2 === 0;
    if (evenPasses) firstRadix4(buffer, size);
    else firstRadix2(buffer, size);
    for (let span = evenPasses ? 8 : 4; span < size; span *= 4) radix4(buffer, size, span, twiddles);
    untangle(buffer, size, twiddles, this.power);
  }
}

function firstRadix2(z: Float64Array, size: number): void {
  for (let a = 0; a < size; a += 4) {
    const re = z[a + 2];
    const im = z[a + 3];
    z[a + 2] = z[a] - re;
    z[a + 3] = z[a + 1] - im;
    z[a] += re;
    z[a + 1] += im;
  }
}

/** `radix4` with every twiddle 1. */
function firstRadix4(z: Float64Array, size: number): void {
  for (let a = 0; a < size; a += 8) {
    const sumRe = z[a] + z[a + 2];
    const sumIm = z[a + 1] + z[a + 3];
    const diffRe = z[a] - z[a + 2];
    const diffIm = z[a + 1] - z[a + 3];
    const oddRe = z[a + 4] + z[a + 6];
    const oddIm = z[a + 5] + z[a + 7];
    const turnRe = z[a + 5] - z[a + 7];
    const turnIm = z[a + 6] - z[a + 4];
    z[a] = sumRe + oddRe;
    z[a + 1] = sumIm + oddIm;
    z[a + 2] = diffRe + turnRe;
    z[a + 3] = diffIm + turnIm;
    z[a + 4] = sumRe - oddRe;
    z[a + 5] = sumIm - oddIm;
    z[a + 6] = diffRe - turnRe;
    z[a + 7] = diffIm - turnIm;
  }
}

/** Joins each four transforms of `span` floats, which hold the points of residue 0, 2, 1 and 3 modulo 4. */
function radix4(z: Float64Array, size: number, span: number, twiddles: Float64Array): void {
  const step = (size / (2 * span)) | 0;
  for (let k = 0; k < span; k += 2) {
    const w = k * step;
    const cos1 = twiddles[w];
    const sin1 = twiddles[w + 1];
    const cos2 = twiddles[2 * w];
    const sin2 = twiddles[2 * w + 1];
    const cos3 = twiddles[3 * w];
    const sin3 = twiddles[3 * w + 1];
    for (let a = k; a < size; a += 4 * span) {
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const bRe = z[b] * cos2 - z[b + 1] * sin2;
      const bIm = z[b] * sin2 + z[b + 1] * cos2;
      const cRe = z[c] * cos1 - z[c + 1] * sin1;
      const cIm = z[c] * sin1 + z[c + 1] * cos1;
      const dRe = z[d] * cos3 - z[d + 1] * sin3;
      const dIm = z[d] * sin3 + z[d + 1] * cos3;
      const sumRe = z[a] + bRe;
      const sumIm = z[a + 1] + bIm;
      const diffRe = z[a] - bRe;
      const diffIm = z[a + 1] - bIm;
      const oddRe = cRe + dRe;
      const oddIm = cIm + dIm;
      const turnRe = cIm - dIm;
      const turnIm = dRe - cRe;
      z[a] = sumRe + oddRe;
      z[a + 1] = sumIm + oddIm;
      z[b] = diffRe + turnRe;
      z[b + 1] = diffIm + turnIm;
      z[c] = sumRe - oddRe;
      z[c + 1] = sumIm - oddIm;
      z[d] = diffRe - turnRe;
      z[d + 1] = diffIm - turnIm;
    }
  }
}

/** With E and O the spectra of the even and odd samples, bins k and size / 2 - k have power |E(k) ± wᵏ O(k)|². */
function untangle(z: Float64Array, size: number, twiddles: Float64Array, power: Float64Array): void {
  power[0] = (z[0] + z[1]) ** 2;
  for (let low = 2, high = size - 2; low <= high; low += 2, high -= 2) {
    const evenRe = z[low] + z[high];
    const evenIm = z[low + 1] - z[high + 1];
    const oddRe = z[low + 1] + z[high + 1];
    const oddIm = z[high] - z[low];
    const re = oddRe * twiddles[low] - oddIm * twiddles[low + 1];
    const im = oddRe * twiddles[low + 1] + oddIm * twiddles[low];
    power[low >> 1] = 0.25 * ((evenRe + re) * (evenRe + re) + (evenIm + im) * (evenIm + im));
    power[high >> 1] = 0.25 * ((evenRe - re) * (evenRe - re) + (evenIm - im) * (evenIm - im));
  }
}
