import type { DeviceGraphs, Epilogue, Jobs, Scope, Tensor } from "@webgop/core/compute/backend";
import { checkLength, checkSize, isPacked, misuse } from "../../shapes.ts";
import { Arena, GpuTensor, Reshaped } from "../device/arena.ts";
import { MAX_ELEMENTS, type Recorder } from "../device/device.ts";
import { attention } from "./attention.ts";
import { adamw, add, dropout, exp, filled, multiply, reluBackward } from "./elementwise.ts";
import { concatColumns, pick, sliceColumns, sparseMatmul, splice } from "./gather.ts";
import { GpuGraphs } from "./graphs.ts";
import { forward, forwardBackward, type HmmProblem, viterbi } from "./hmm.ts";
import { convolve, type GpuEpilogue, matmul, pack } from "./matmul.ts";
import { layerNorm, layerNormBackward, logSoftmax } from "./normalise.ts";
import { reduceColumns, reduceRows } from "./reduce.ts";
import { runs } from "./runs.ts";
import { substitute } from "./substitute.ts";

export function createScope(device: Recorder): Scope {
  const arena = new Arena(device);

  function ours<T extends Tensor>(x: T): T & GpuTensor {
    if (x instanceof GpuTensor && x.block.arena.device === device) return x;
    throw misuse("tensor", "it belongs to another backend");
  }

  function plain(x: Tensor): GpuTensor {
    if (isPacked(x)) throw misuse("tensor", "packed weights can only be a matmul's right-hand side");
    return ours(x);
  }

  function epilogue({ bias, activation, residual }: Epilogue): GpuEpilogue {
    return { bias: bias && plain(bias), activation, residual: residual && plain(residual) };
  }

  function ourGraphs(graphs: DeviceGraphs): GpuGraphs {
    if (!(graphs instanceof GpuGraphs)) throw misuse("graphs", "they belong to another backend");
    ours(graphs.forwardWords);
    return graphs;
  }

  function problem(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): HmmProblem {
    return { scores: plain(scores), graphs: ourGraphs(graphs), jobs };
  }

  return {
    upload(data, rows, cols) {
      checkSize(rows, cols, MAX_ELEMENTS);
      checkLength("upload", data.length, rows, cols);
      return arena.upload(data, rows, cols);
    },
    reshape(x, rows, cols) {
      checkSize(rows, cols, MAX_ELEMENTS);
      checkLength("reshape", x.rows * x.cols, rows, cols);
      return new Reshaped(rows, cols, plain(x).block);
    },
    zeros: (rows, cols) => filled(arena, rows, cols, 0),
    pack: (weights, options = {}) => pack(arena, plain(weights), options),
    uploadGraphs: (graphs) => new GpuGraphs(arena, graphs),
    read: async (...tensors) => device.read(tensors.map(plain).map(({ buffer, length }) => ({ buffer, length }))),
    free: (...tensors) => arena.free(...tensors.map(ours)),
    release: () => arena.release(),

    matmul: (a, b, { transposeA, transposeB, batches, ...rest } = {}) =>
      matmul(arena, plain(a), ours(b), { transposeA, transposeB, batches, ...epilogue(rest) }),
    convolve: (x, rows, taps, weights, options = {}) =>
      convolve(arena, plain(x), rows, taps, ours(weights), epilogue(options)),
    attention: (qkv, offsets, heads) => attention(arena, plain(qkv), offsets, heads),
    logSoftmax: (x, bias) => logSoftmax(arena, plain(x), bias && plain(bias)),
    reduceColumns: (x, offsets, reduction) => reduceColumns(arena, plain(x), offsets, reduction),
    reduceRows: (x, spans, reduction) => reduceRows(arena, plain(x), spans, reduction),
    pick: (x, columns) => pick(arena, plain(x), plain(columns)),

    forward: (scores, graphs, jobs, semiring) => forward(arena, problem(scores, graphs, jobs), semiring),
    viterbi: (scores, graphs, jobs) => viterbi(arena, problem(scores, graphs, jobs)),
    forwardBackward: (scores, graphs, jobs) => forwardBackward(arena, problem(scores, graphs, jobs)),
    substitute: (scores, graphs, windows) => substitute(arena, plain(scores), ourGraphs(graphs), windows),
    runs: (labels, spans, slotOffsets) => runs(arena, plain(labels), spans, slotOffsets),

    splice: (x, rows, taps) => splice(arena, plain(x), rows, taps),
    sparseMatmul: (matrix, x) => sparseMatmul(arena, matrix, plain(x)),
    concatColumns: (parts) => concatColumns(arena, parts.map(plain)),
    sliceColumns: (x, start, end) => sliceColumns(arena, plain(x), start, end),
    add: (a, b, alpha = 1, beta = 1) => add(arena, plain(a), plain(b), alpha, beta),
    multiply: (a, b) => multiply(arena, plain(a), plain(b)),
    exp: (x) => exp(arena, plain(x)),
    layerNorm: (x) => layerNorm(arena, plain(x)),

    layerNormBackward: (x, gradient) => layerNormBackward(arena, plain(x), plain(gradient)),
    reluBackward: (y, gradient) => reluBackward(arena, plain(y), plain(gradient)),
    dropout: (x, rate, seed) => dropout(arena, plain(x), rate, seed),
    adamw: (parameter, gradient, first, second, step) =>
      adamw(
        arena,
        { parameter: plain(parameter), gradient: plain(gradient), first: plain(first), second: plain(second) },
        step,
      ),
  };
}
