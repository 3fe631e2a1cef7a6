/**
 * `SignalKernels` in WebAssembly SIMD. Audio passes through in blocks, so that the memory stays small and in the cache
 * however long a recording is, and V8 can move to optimised code between calls.
 */
import type { FilterBank, LagWindows, PolyphaseFilter, SignalKernels } from "@webgop/core/compute/backend";
import { fftPlan } from "./fft-plan.ts";
import { Workspace } from "./workspace.ts";

/** About this many samples go in or come out at a time. */
const BLOCK = 8192;

let shared: Workspace | undefined;

/** Kernels are synchronous and keep nothing, so a thread needs only one. */
function emptyWorkspace(): Workspace {
  shared ??= new Workspace();
  shared.clear();
  return shared;
}

function filterBank(samples: Float32Array, bank: FilterBank): Float32Array {
  const { size, window, shift, preemphasis, removeMean, filters } = bank;
  const bands = filters.offsets.length - 1;
  if (size % 4 !== 0 || window.length > size || filters.indices.some((bin) => bin < 0 || bin > size / 2)) {
    throw new RangeError(`A window or a filter does not fit a transform of ${size} samples`);
  }
  const frames = Math.max(0, 1 + Math.floor((samples.length - window.length) / shift));
  const out = new Float32Array(frames * bands);
  const space = emptyWorkspace();
  const { slots, radices, twiddles } = fftPlan(size);
  const framing = [shift, space.store(window), window.length, preemphasis, Number(removeMean)];
  const fft = [size / 2, space.store(slots), space.store(radices), space.store(twiddles)];
  const sums = [bands, space.store(filters.offsets), space.store(filters.indices), space.store(filters.weights)];
  const step = 4 * Math.ceil(BLOCK / Math.max(shift, bands) / 4);
  // From the sample before the first frame to the end of the last frame's last vector.
  const reach = 1 + (step - 1) * shift + window.length + 3;
  const [input, output] = [space.take(reach), space.take(step * bands)];
  const rest = [...framing, ...fft, ...sums, space.take(8 * size)];
  for (let frame = 0; frame < frames; frame += step) {
    const count = Math.min(step, frames - frame);
    space.write(input, samples, frame * shift - 1, reach);
    space.kernels.filterBank(output, input + 4, count, ...rest);
    space.read(output, count * bands, out, frame * bands);
  }
  return out;
}

/** `polyphase` for the usual rates, whose outputs all fall on a phase. */
function wholePhases(
  samples: Float32Array,
  { from, to, phases, taps, weights }: PolyphaseFilter,
  out: Float32Array,
): Float32Array {
  const space = emptyWorkspace();
  const advance = (phases * from) / to;
  const periods = 6 * Math.ceil(BLOCK / Math.max(advance, phases) / 6);
  const reach = periods * advance + taps;
  const [filter, input, output] = [space.store(weights), space.take(reach), space.take(periods * phases)];
  for (let period = 0; period * phases < out.length; period += periods) {
    const count = Math.min(periods * phases, out.length - period * phases);
    space.write(input, samples, period * advance - taps / 2 + 1, reach);
    space.kernels.wholePhases(output, Math.ceil(count / phases), input, advance, filter, phases, taps);
    space.read(output, count, out, period * phases);
  }
  return out;
}

function polyphase(samples: Float32Array, design: PolyphaseFilter): Float32Array {
  const { from, to, phases, taps, weights } = design;
  const out = new Float32Array(Math.round((samples.length * to) / from));
  if ((phases * from) % to === 0) return wholePhases(samples, design, out);
  const space = emptyWorkspace();
  const step = Math.ceil(BLOCK * Math.min(1, to / from));
  // A sample to spare at each end, since the kernel rounds positions in its own way.
  const reach = Math.ceil((step * from) / to) + taps + 3;
  const [filter, input, output] = [space.store(weights), space.take(reach), space.take(step)];
  for (let first = 0; first < out.length; first += step) {
    const count = Math.min(step, out.length - first);
    const origin = Math.floor((first * from) / to) - 1;
    space.write(input, samples, origin - taps / 2 + 1, reach);
    space.kernels.polyphase(output, first, count, input, origin, from, to, filter, phases, taps);
    space.read(output, count, out, first);
  }
  return out;
}

function correlate(samples: Float32Array, { hop, hops, firstLag, lags }: LagWindows, out: Float32Array): void {
  const frames = out.length / lags;
  if (lags % 32 !== 0 || !Number.isInteger(frames)) throw new RangeError(`Cannot correlate at ${lags} lags`);
  if (frames === 0) return;
  const space = emptyWorkspace();
  const reach = (frames + hops) * hop + firstLag + lags;
  const [input, output] = [space.take(reach), space.take(out.length)];
  const [products, energies] = [space.take((frames + hops) * lags), space.take(reach)];
  space.write(input, samples, 0, reach);
  space.kernels.correlate(output, input, frames, hop, hops, firstLag, lags, products, energies);
  space.read(output, out.length, out, 0);
}

function perceptron(rows: Float32Array[], layers: Parameters<SignalKernels["perceptron"]>[1]): Float32Array[] {
  const space = emptyWorkspace();
  const stored = layers.map(({ weights, bias }) => [space.store(weights.data), space.store(bias)]);
  const widths = [layers[0].weights.rows, ...layers.map(({ bias }) => bias.length)];
  const [inputs, outputs] = [widths[0], widths[layers.length]];
  if (rows.some(({ length }) => length !== inputs)) throw new RangeError(`The network takes ${inputs} inputs`);
  const step = Math.ceil(BLOCK / inputs);
  const places = widths.map((width) => space.take(step * width));
  const sums = space.take(Math.max(...widths));
  const out = new Float32Array(rows.length * outputs);
  for (let first = 0; first < rows.length; first += step) {
    const count = Math.min(step, rows.length - first);
    for (let i = 0; i < count; i++) space.write(places[0] + 4 * i * inputs, rows[first + i], 0, inputs);
    for (const [l, [weights, bias]] of stored.entries()) {
      const least = l + 1 < layers.length ? 0 : -Infinity;
      space.kernels.affine(places[l + 1], places[l], count, widths[l], weights, bias, widths[l + 1], least, sums);
    }
    space.read(places[layers.length], count * outputs, out, first * outputs);
  }
  return rows.map((_, i) => out.subarray(i * outputs, (i + 1) * outputs));
}

/** Runs a kernel over each block of `values`, keeps what it leaves there if there is an `out`, and adds up its returns. */
function eachBlock(
  values: Float32Array,
  out: Float32Array | undefined,
  run: (kernels: Workspace["kernels"], address: number, count: number) => number,
): number {
  const space = emptyWorkspace();
  const block = space.take(BLOCK);
  let total = 0;
  for (let start = 0; start < values.length; start += BLOCK) {
    const count = Math.min(BLOCK, values.length - start);
    space.write(block, values, start, (count + 3) & ~3);
    total += run(space.kernels, block, count);
    if (out) space.read(block, count, out, start);
  }
  return total;
}

export const signal: SignalKernels = {
  filterBank,
  polyphase,
  correlate,
  perceptron,
  logarithm(values, offset, floor) {
    const out = new Float32Array(values.length);
    eachBlock(values, out, (kernels, address, count) => kernels.logarithms(address, count, offset, floor));
    return out;
  },
  add(values, constant, out) {
    eachBlock(values, out, (kernels, address, count) => kernels.add(address, count, constant));
  },
  sum: (values) => eachBlock(values, undefined, (kernels, address, count) => kernels.sum(address, count)),
};
