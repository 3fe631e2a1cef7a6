import type { IvectorConfig } from "../../../features/config.ts";
import type { SlidingMean } from "../../../features/sliding-mean.ts";
import { cholesky } from "../../../math/cholesky.ts";
import { type Matrix, stackRows, zeroMatrix } from "../../../math/matrix.ts";
import { readSplicing } from "../feature-options.ts";
import { type Mixture, readMixture } from "../gmm-model.ts";
import { readFiniteMatrix, readMatrix, readSymmetricMatrix, readVector } from "../matrices.ts";
import { Options } from "../options.ts";
import { type KaldiFile, type KaldiReader, readModelFile } from "../reader.ts";

/** What `train_ivector_extractor.sh` leaves. */
export interface ExtractorFiles {
  /** final.ie, final.dubm, final.mat and global_cmvn.stats. */
  extractor: KaldiFile;
  background: KaldiFile;
  transform: KaldiFile;
  cmvnStatistics: KaldiFile;
  spliceOptions?: KaldiFile;
  /** online_cmvn.conf. */
  cmvnOptions?: KaldiFile;
  /** ivector_extractor.conf. */
  options?: KaldiFile;
  /** Whether the folder holds the marker online_cmvn_iextractor. */
  normalisesStatistics?: boolean;
}

/** The first name files, which are found by their usual names. The rest concern a speaker's earlier recordings. */
const HARMLESS = [
  ...["cmvn-config", "splice-config", "lda-matrix", "global-cmvn-stats", "diag-ubm", "ivector-extractor"],
  ...["max-remembered-frames", "speaker-frames"],
];

export function readSlidingMean(statistics: KaldiFile, file: KaldiFile | undefined, cepstra: number): SlidingMean {
  const options = new Options(file);
  const window = options.number("cmn-window", 600, 1, 100_000, true);
  const priorFrames = options.number("global-frames", 200, 0, 100_000, true);
  options.require({ "norm-means": true, "norm-vars": false });
  options.finish(HARMLESS);
  const prior = readModelFile(statistics, (reader) => {
    const { cols, data } = readFiniteMatrix(reader);
    if (cols !== cepstra + 1)
      reader.fail(`it is for ${cols - 1} features a frame, and the model's MFCCs are ${cepstra}`);
    if (data[cepstra] < 1) reader.fail("it counts no frames");
    return data.slice(0, cepstra).map((total) => total / data[cepstra]);
  });
  return { window, prior, priorFrames };
}

/** Each Gaussian's log density as a polynomial: see `IvectorConfig.background`. */
function polynomialsOf({ logWeights, means, variances }: Mixture, dimension: number): Matrix {
  const out = zeroMatrix(logWeights.length, 2 * dimension + 1);
  for (const [g, logWeight] of logWeights.entries()) {
    let constant = logWeight;
    for (let d = 0; d < dimension; d++) {
      const [mean, variance] = [means[g * dimension + d], variances[g * dimension + d]];
      out.data.set([mean / variance, -0.5 / variance], g * out.cols + 2 * d);
      constant -= 0.5 * (Math.log(variance) + (mean * mean) / variance);
    }
    out.data[(g + 1) * out.cols - 1] = constant;
  }
  return out;
}

function isPositiveDefinite({ rows, data }: Matrix): boolean {
  const square = Array.from({ length: rows }, (_, i) => new Float64Array(data.subarray(i * rows, (i + 1) * rows)));
  return cholesky(square).every((row, i) => row[i] > 0 && row[i] < Infinity);
}

function readExtractor(
  reader: KaldiReader,
  gaussians: number,
  dimension: number,
  size: number,
): Pick<IvectorConfig, "projections" | "precisions" | "priorOffset"> {
  reader.expect("<IvectorExtractor>");
  reader.expect("<w>");
  if (readMatrix(reader).rows > 0)
    reader.fail("it was trained with --use-weights=true, which online i-vectors cannot use");
  reader.expect("<w_vec>");
  readVector(reader);
  reader.expect("<M>");
  const count = reader.count();
  if (count !== gaussians) reader.fail(`it has ${count} Gaussians, and final.dubm has ${gaussians}`);
  const each = (read: (reader: KaldiReader) => Matrix, cols: number): Matrix => {
    const parts = Array.from({ length: count }, (_, g) => {
      reader.place = `Gaussian ${g}`;
      const part = read(reader);
      if (part.rows === dimension && part.cols === cols) return part;
      return reader.fail(
        `it has a ${part.rows} × ${part.cols} matrix, for ${dimension} features and the network's i-vectors of ${size} values`,
      );
    });
    return { rows: count * dimension, cols, data: stackRows(parts).data };
  };
  const projections = each(readFiniteMatrix, size);
  reader.expect("<SigmaInv>");
  const precisions = each(() => {
    const precision = readSymmetricMatrix(reader);
    return isPositiveDefinite(precision) ? precision : reader.fail("it holds an impossible covariance");
  }, dimension);
  reader.place = undefined;
  reader.expect("<IvectorOffset>");
  const priorOffset = reader.float();
  if (!Number.isFinite(priorOffset)) reader.fail("it holds a value that is not finite");
  reader.expect("</IvectorExtractor>");
  return { projections, precisions, priorOffset };
}

/** The defaults are those of `extract_ivectors_online.sh`. `size` is what the network takes. */
export function readIvectorConfig(files: ExtractorFiles, cepstra: number, size: number): IvectorConfig {
  const options = new Options(files.options);
  const settings = {
    period: options.number("ivector-period", 10, 1, 1000, true),
    gaussiansKept: options.number("num-gselect", 5, 1, 1000, true),
    minPosterior: options.number("min-post", 0.025, 0, 0.99),
    posteriorScale: options.number("posterior-scale", 0.1, 0, 1),
    maxCount: options.number("max-count", 0, 0, 1e9),
    normalisesStatistics: options.boolean("online-cmvn-iextractor", files.normalisesStatistics ?? false),
  };
  options.finish(HARMLESS);
  const mean = readSlidingMean(files.cmvnStatistics, files.cmvnOptions, cepstra);
  const context = readSplicing(files.transform, files.spliceOptions, cepstra);
  const dimension = context.transform.rows;
  const mixture = readModelFile(files.background, (reader) => readMixture(reader, dimension));
  const background = polynomialsOf(mixture, dimension);
  const extractor = readModelFile(files.extractor, (reader) => readExtractor(reader, background.rows, dimension, size));
  return { ...settings, mean, context, background, ...extractor };
}
