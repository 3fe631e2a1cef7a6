import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import type { CepstrumConfig } from "./config.ts";

/** The first `count` rows of the orthonormal DCT-II, each times its lifter weight. */
function lifteredDct(bands: number, { count, lifter }: CepstrumConfig): Float64Array {
  const basis = new Float64Array(count * bands);
  for (let k = 0; k < count; k++) {
    const lift = lifter === 0 ? 1 : 1 + (lifter / 2) * Math.sin((Math.PI * k) / lifter);
    const scale = lift * Math.sqrt((k === 0 ? 1 : 2) / bands);
    for (let band = 0; band < bands; band++) {
      basis[k * bands + band] = scale * Math.cos((Math.PI * k * (band + 0.5)) / bands);
    }
  }
  return basis;
}

/** MFCCs. `useEnergy` needs the samples, so `extractFeatures` applies it. */
export function cepstra({ rows, cols, data }: Matrix, config: CepstrumConfig): Matrix {
  const { count } = config;
  const basis = lifteredDct(cols, config);
  const out = zeroMatrix(rows, count);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let band = 0; band < cols; band++) sum += basis[k * cols + band] * data[row * cols + band];
      out.data[row * count + k] = sum;
    }
  }
  return out;
}
