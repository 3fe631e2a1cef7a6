/** Every kernel in plain float64, written to be obviously right. It shares no code with the backends. */
import {
  type AdamStep,
  type Alignment,
  type Backend,
  type DeviceGraphs,
  type Epilogue,
  type Graphs,
  type Jobs,
  LOG_ZERO,
  type MatmulOptions,
  type PackedWeights,
  type PackOptions,
  type Scope,
  type Spans,
  type SparseRows,
  type Substitutions,
  type Tensor,
} from "@webgop/core/compute/backend";
import { mix32 } from "@webgop/core/math/random";
import {
  bestPath,
  forwardPass,
  type Graph,
  logAdd,
  posteriors,
  type Scores,
  trueLog,
  unpackGraphs,
} from "./oracle-hmm.ts";

function valuesOf(x: Tensor): Float64Array {
  return (x as Tensor & { values: Float64Array }).values;
}

function get(x: Tensor, row: number, col: number): number {
  return valuesOf(x)[row * x.cols + col];
}

function make({ rows, cols }: Tensor, value: (row: number, col: number) => number): Tensor {
  const values = new Float64Array(rows * cols);
  for (let i = 0; i < values.length; i++) values[i] = value(Math.floor(i / cols), i % cols);
  return { rows, cols, values } as Tensor;
}

function mapRows(x: Tensor, change: (values: number[], row: number) => number[]): Tensor {
  const rows = range(0, x.rows).map((row) =>
    change(
      range(0, x.cols).map((col) => get(x, row, col)),
      row,
    ),
  );
  return make(x, (row, col) => rows[row][col]);
}

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

const reductions = {
  sum: (values: number[]) => values.reduce((a, b) => a + b, 0),
  mean: (values: number[]) => values.reduce((a, b) => a + b / values.length, 0),
  max: (values: number[]) => values.reduce((a, b) => Math.max(a, b), LOG_ZERO),
  logsumexp: (values: number[]) => values.reduce(logAdd, LOG_ZERO),
};

function standardise(values: number[]) {
  const mean = reductions.mean(values);
  const deviation = Math.sqrt(reductions.mean(values.map((value) => (value - mean) ** 2)) + 1e-5);
  return { deviation, y: values.map((value) => (value - mean) / deviation) };
}

/** Φ(x) = 1/2 + φ(x) · (x + x³/3 + x⁵/(3·5) + ...). Beyond 8 it is within 1e-15 of 0 or 1. */
function normalCdf(x: number): number {
  if (Math.abs(x) > 8) return Number(x > 0);
  let sum = 0;
  for (let term = x, odd = 3; Math.abs(term) > 1e-18; term *= (x * x) / odd, odd += 2) sum += term;
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

const activations = {
  relu: (x: number) => Math.max(x, 0),
  gelu: (x: number) => x * normalCdf(x),
};

function repeated(b: Tensor, row: number, col: number): number {
  return get(b, row % b.rows, col % b.cols);
}

function runJobs(
  x: Tensor,
  graphs: DeviceGraphs,
  jobs: Jobs,
  run: (graph: Graph, scores: Scores, frames: number, start: number) => number,
): Tensor {
  const { list } = graphs as DeviceGraphs & { list: Graph[] };
  return make({ rows: jobs.graphs.length, cols: 1 }, (job) => {
    const start = jobs.starts[job];
    const scores: Scores = (frame, pdf) => trueLog(get(x, start + frame, pdf));
    return Math.max(LOG_ZERO, run(list[jobs.graphs[job]], scores, jobs.ends[job] - start, start));
  });
}

class OracleScope implements Scope {
  upload(data: Float32Array, rows: number, cols: number) {
    return make({ rows, cols }, (row, col) => data[row * cols + col]);
  }
  zeros(rows: number, cols: number) {
    return make({ rows, cols }, () => 0);
  }
  pack(weights: Tensor, { groups }: PackOptions = {}): PackedWeights {
    return { ...make(weights, (row, col) => get(weights, row, col)), packed: true, groups };
  }
  uploadGraphs(graphs: Graphs) {
    const list = unpackGraphs(graphs);
    return { count: list.length, list };
  }
  reshape(x: Tensor, rows: number, cols: number) {
    return { ...x, rows, cols };
  }
  async read(...tensors: Tensor[]) {
    return tensors.map((x) => Float32Array.from(valuesOf(x)));
  }
  free() {}
  release() {}

  matmul(
    a: Tensor,
    b: Tensor,
    { transposeA, transposeB, batches = 1, bias, activation, residual }: MatmulOptions = {},
  ) {
    const [aRows, bRows] = [a.rows / batches, b.rows / batches];
    const [m, k] = transposeA ? [a.cols, aRows] : [aRows, a.cols];
    return make({ rows: batches * m, cols: transposeB ? bRows : b.cols }, (row, col) => {
      const batch = Math.floor(row / m);
      let sum = bias ? get(bias, 0, col) : 0;
      for (let i = 0; i < k; i++) {
        const left = transposeA ? get(a, batch * aRows + i, row % m) : get(a, row, i);
        sum += left * (transposeB ? get(b, batch * bRows + col, i) : get(b, batch * bRows + i, col));
      }
      return (activation ? activations[activation](sum) : sum) + (residual ? get(residual, row, col) : 0);
    });
  }

  convolve(x: Tensor, rows: Int32Array, taps: number, weights: PackedWeights, options?: Epilogue) {
    // Groups are a matrix that is zero between one group's inputs and another's outputs.
    const { groups = 1 } = weights;
    const [channels, outputs] = [x.cols / groups, weights.cols / groups];
    const whole = make({ rows: taps * x.cols, cols: weights.cols }, (row, col) => {
      const channel = (row % x.cols) - Math.floor(col / outputs) * channels;
      return channel >= 0 && channel < channels ? get(weights, Math.floor(row / x.cols) * channels + channel, col) : 0;
    });
    return this.matmul(this.splice(x, rows, taps), whole, options);
  }

  attention(qkv: Tensor, offsets: Int32Array, heads: number) {
    const width = qkv.cols / 3;
    const size = width / heads;
    const out = this.zeros(qkv.rows, width);
    for (let run = 0; run + 1 < offsets.length; run++) {
      const rows = range(offsets[run], offsets[run + 1]);
      for (let head = 0; head < heads; head++) {
        const cols = range(head * size, (head + 1) * size);
        for (const query of rows) {
          const logits = rows.map(
            (key) =>
              cols.reduce((sum, col) => sum + get(qkv, query, col) * get(qkv, key, width + col), 0) / Math.sqrt(size),
          );
          const total = reductions.logsumexp(logits);
          const weights = logits.map((logit) => Math.exp(logit - total));
          for (const col of cols) {
            valuesOf(out)[query * width + col] = rows.reduce(
              (sum, key, i) => sum + weights[i] * get(qkv, key, 2 * width + col),
              0,
            );
          }
        }
      }
    }
    return out;
  }

  logSoftmax(x: Tensor, bias?: Tensor) {
    return mapRows(bias ? this.add(x, bias) : x, (values) => {
      const total = reductions.logsumexp(values);
      return values.map((value) => value - total);
    });
  }

  reduceColumns(x: Tensor, offsets: Int32Array, reduction: "logsumexp" | "max") {
    return make({ rows: x.rows, cols: offsets.length - 1 }, (row, run) =>
      reductions[reduction](range(offsets[run], offsets[run + 1]).map((col) => get(x, row, col))),
    );
  }

  reduceRows(x: Tensor, { starts, ends }: Spans, reduction: keyof typeof reductions) {
    return make({ rows: starts.length, cols: x.cols }, (span, col) =>
      reductions[reduction](range(starts[span], ends[span]).map((row) => get(x, row, col))),
    );
  }

  pick(x: Tensor, columns: Tensor) {
    return make(columns, (row) => {
      const col = get(columns, row, 0);
      return col >= 0 && col < x.cols ? get(x, row, col) : 0;
    });
  }

  forward(x: Tensor, graphs: DeviceGraphs, jobs: Jobs, semiring: "max" | "sum") {
    const plus = semiring === "max" ? Math.max : logAdd;
    return runJobs(x, graphs, jobs, (graph, scores, frames) => forwardPass(graph, scores, frames, plus).total);
  }

  viterbi(x: Tensor, graphs: DeviceGraphs, jobs: Jobs): Alignment {
    const [states, pdfs, units, transitions] = [-1, -1, -1, 0].map((fill) =>
      make({ rows: x.rows, cols: 1 }, () => fill),
    );
    const totals = runJobs(x, graphs, jobs, (graph, scores, frames, start) => {
      const { total, path } = bestPath(graph, scores, frames);
      for (const [t, { state, transition }] of path.entries()) {
        valuesOf(states)[start + t] = state;
        valuesOf(pdfs)[start + t] = graph.pdfs[state];
        valuesOf(units)[start + t] = graph.units[state];
        valuesOf(transitions)[start + t] = transition;
      }
      return total;
    });
    return { totals, states, pdfs, units, transitions };
  }

  /** Tries every pair of boundaries. */
  substitute(x: Tensor, graphs: DeviceGraphs, { starts, ends, before, after, rivals, count }: Substitutions) {
    const { list } = graphs as DeviceGraphs & { list: Graph[] };
    const known = new Map<string, number>();
    const over = (graph: number, start: number, end: number): number => {
      if (graph < 0) return start === end ? 0 : -Infinity;
      const key = `${graph} ${start} ${end}`;
      const scores: Scores = (frame, pdf) => trueLog(get(x, start + frame, pdf));
      const total = known.get(key) ?? forwardPass(list[graph], scores, end - start, Math.max).total;
      known.set(key, total);
      return total;
    };
    return make({ rows: starts.length, cols: count }, (w, rival) => {
      let best = LOG_ZERO;
      for (let from = starts[w]; from <= ends[w] && starts[w] < ends[w]; from++) {
        for (let to = from; to <= ends[w]; to++) {
          const sides = over(before[w], starts[w], from) + over(after[w], to, ends[w]);
          best = Math.max(best, sides + over(rivals[w * count + rival], from, to));
        }
      }
      return best;
    });
  }

  forwardBackward(x: Tensor, graphs: DeviceGraphs, jobs: Jobs) {
    const occupancies = this.zeros(x.rows, x.cols);
    const totals = runJobs(x, graphs, jobs, (graph, scores, frames, start) =>
      posteriors(graph, scores, frames, (t, pdf, posterior) => {
        valuesOf(occupancies)[(start + t) * x.cols + pdf] += posterior;
      }),
    );
    return { totals, occupancies };
  }

  runs(labels: Tensor, { starts, ends }: Spans, slotOffsets: Int32Array) {
    const out = make({ rows: slotOffsets[starts.length], cols: 2 }, () => -1);
    for (const [span, start] of starts.entries()) {
      const firsts = range(start, ends[span]).filter(
        (row) => row === start || get(labels, row, 0) !== get(labels, row - 1, 0),
      );
      const kept = firsts.slice(0, slotOffsets[span + 1] - slotOffsets[span]);
      valuesOf(out).set(
        kept.flatMap((row) => [get(labels, row, 0), row]),
        2 * slotOffsets[span],
      );
    }
    return out;
  }

  splice(x: Tensor, rows: Int32Array, taps: number) {
    return make({ rows: rows.length / taps, cols: taps * x.cols }, (row, col) => {
      const source = rows[row * taps + Math.floor(col / x.cols)];
      return source < 0 ? 0 : get(x, source, col % x.cols);
    });
  }

  sparseMatmul({ offsets, indices, weights }: SparseRows, x: Tensor) {
    return make({ rows: offsets.length - 1, cols: x.cols }, (row, col) =>
      reductions.sum(
        range(offsets[row], offsets[row + 1]).map((entry) => weights[entry] * get(x, indices[entry], col)),
      ),
    );
  }

  concatColumns(parts: Tensor[]) {
    const columns = parts.flatMap((part) => range(0, part.cols).map((col) => ({ part, col })));
    return make({ rows: parts[0].rows, cols: columns.length }, (row, i) => get(columns[i].part, row, columns[i].col));
  }

  sliceColumns(x: Tensor, start: number, end: number) {
    return make({ rows: x.rows, cols: end - start }, (row, col) => get(x, row, start + col));
  }

  add(a: Tensor, b: Tensor, alpha = 1, beta = 1) {
    return make(a, (row, col) => alpha * get(a, row, col) + beta * repeated(b, row, col));
  }

  multiply(a: Tensor, b: Tensor) {
    return make(a, (row, col) => get(a, row, col) * repeated(b, row, col));
  }

  exp(x: Tensor) {
    return make(x, (row, col) => Math.exp(get(x, row, col)));
  }

  layerNorm(x: Tensor) {
    return mapRows(x, (values) => standardise(values).y);
  }

  /** Through the whole Jacobian: dy[j] / dx[i] = ([i = j] - (1 + y[i] y[j]) / n) / deviation. */
  layerNormBackward(x: Tensor, gradient: Tensor) {
    return mapRows(x, (values, row) => {
      const { deviation, y } = standardise(values);
      const slope = (i: number, j: number) => (Number(i === j) - (1 + y[i] * y[j]) / y.length) / deviation;
      return y.map((_, i) => reductions.sum(y.map((_, j) => get(gradient, row, j) * slope(i, j))));
    });
  }

  reluBackward(y: Tensor, gradient: Tensor) {
    return make(y, (row, col) => (get(y, row, col) > 0 ? get(gradient, row, col) : 0));
  }

  dropout(x: Tensor, rate: number, seed: number) {
    return make(x, (row, col) =>
      mix32(seed, row * x.cols + col) >>> 8 < Math.floor(rate * 2 ** 24) ? 0 : get(x, row, col) / (1 - rate),
    );
  }

  adamw(parameter: Tensor, gradient: Tensor, first: Tensor, second: Tensor, settings: AdamStep) {
    const { rate, beta1, beta2, epsilon, weightDecay, step } = settings;
    const [p, g, m, v] = [parameter, gradient, first, second].map(valuesOf);
    for (let i = 0; i < p.length; i++) {
      m[i] = beta1 * m[i] + (1 - beta1) * g[i];
      v[i] = beta2 * v[i] + (1 - beta2) * g[i] ** 2;
      const update = m[i] / (1 - beta1 ** step) / (Math.sqrt(v[i] / (1 - beta2 ** step)) + epsilon);
      p[i] -= rate * (update + weightDecay * p[i]);
    }
  }
}

export const oracle: Pick<Backend, "scope"> = { scope: () => new OracleScope() };
