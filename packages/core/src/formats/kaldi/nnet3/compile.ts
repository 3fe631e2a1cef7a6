import {
  FEATURES,
  FIRST_STEP,
  IVECTOR,
  MAX_REACH,
  type Nnet3,
  reachOf,
  type Step,
  type Tap,
} from "../../../acoustic/nnet3/program.ts";
import { quoted } from "../../../text/spelling.ts";
import type { KaldiReader } from "../reader.ts";
import type { Component } from "./components.ts";
import type { Descriptor } from "./descriptor.ts";
import {
  added,
  affine,
  delayed,
  normalised,
  outputLayer,
  relu,
  scaled,
  sizeOf,
  sliced,
  type Value,
  type View,
  viewOf,
} from "./folding.ts";
import type { Network, NetworkNode } from "./network.ts";

/** The recipes' widest spliced layer has about 5,000 inputs, and their widest output about 10,000. */
const MAX_WIDTH = 2 ** 17;

/** The size of the features or the i-vector that a network takes; 0 if it takes none. */
export function inputSizeOf({ nodes }: Network, name: "input" | "ivector"): number {
  const node = nodes.get(name);
  return node?.kind === "input" ? node.size : 0;
}

/** An output's descriptor, less the log-softmax that it may end with. */
function headOf({ nodes, components }: Network, name: string): { input: Descriptor; softmax: boolean } | undefined {
  const output = nodes.get(name);
  if (output?.kind !== "output") return undefined;
  const last = output.input.kind === "node" ? nodes.get(output.input.name) : undefined;
  const softmax = last?.kind === "component" && components.get(last.component)?.kind === "log-softmax";
  return { input: softmax ? last.input : output.input, softmax };
}

/** A chain model's output is a log-likelihood. Any other's is a log posterior. */
export function isChain(network: Network): boolean {
  return headOf(network, "output")?.softmax === false;
}

class Compiler {
  readonly features: Value;
  readonly ivector: Value;
  /** Undefined while a node is being compiled. */
  private readonly views = new Map<string, View | undefined>();

  constructor(
    private readonly network: Network,
    private readonly reader: KaldiReader,
  ) {
    this.features = { width: inputSizeOf(network, "input") };
    this.ivector = { width: inputSizeOf(network, "ivector") };
  }

  view(descriptor: Descriptor): View {
    const { reader } = this;
    switch (descriptor.kind) {
      case "node":
        return this.node(descriptor.name);
      case "ReplaceIndex":
        if (descriptor.name === "ivector" && this.ivector.width > 0) return viewOf(this.ivector);
        return reader.refuse(`a ReplaceIndex of ${quoted(descriptor.name)}`);
      case "Offset":
        return delayed(this.view(descriptor.part), descriptor.frames);
      case "Scale":
        return scaled(this.view(descriptor.part), [descriptor.factor], [0]);
      case "Append":
        return this.bounded(descriptor.parts.flatMap((part) => this.view(part)));
      case "Sum":
        return descriptor.parts
          .map((part) => this.view(part))
          .reduce((a, b) => (sizeOf(a) === sizeOf(b) ? added(a, b) : reader.fail("it sums values of different sizes")));
    }
  }

  private bounded(view: View): View {
    return sizeOf(view) <= MAX_WIDTH ? view : this.reader.refuse(`a layer of more than ${MAX_WIDTH} inputs`);
  }

  private node(name: string): View {
    const { reader, views } = this;
    if (views.has(name)) return views.get(name) ?? reader.refuse(`a recurrence through ${quoted(name)}`);
    const node = this.network.nodes.get(name) ?? reader.fail(`it lacks the node ${quoted(name)}`);
    const { place } = reader;
    reader.place = `node ${quoted(name)}`;
    views.set(name, undefined);
    const view = this.compile(name, node);
    views.set(name, view);
    reader.place = place;
    return view;
  }

  private compile(name: string, node: NetworkNode): View {
    const { reader } = this;
    if (node.kind === "input") {
      return name === "input" ? viewOf(this.features) : reader.refuse(`an input ${quoted(name)} for every frame`);
    }
    const input = this.view(node.input);
    if (node.kind === "output") return input;
    if (node.kind === "range") {
      const fits = node.start >= 0 && node.start < node.end && node.end <= sizeOf(input);
      return fits ? sliced(input, node.start, node.end) : reader.fail("its range lies outside its input");
    }
    const component = this.network.components.get(node.component);
    return this.apply(component ?? reader.fail(`it lacks the component ${quoted(node.component)}`), input);
  }

  private apply(component: Component, input: View): View {
    const size = component.kind === "affine" ? component.weights.cols / component.offsets.length : component.size;
    if (size !== sizeOf(input)) this.reader.fail(`its component takes ${size} values, and gets ${sizeOf(input)}`);
    switch (component.kind) {
      case "affine": {
        const spliced = this.bounded(component.offsets.flatMap((offset) => delayed(input, offset)));
        return affine(spliced, component.weights, component.bias);
      }
      case "scale":
        return scaled(input, component.scales, component.shifts);
      case "normalise":
        return normalised(input, component.rms);
      case "relu":
        return relu(input);
      case "log-softmax":
        return this.reader.refuse("a LogSoftmaxComponent before its last layer");
    }
  }
}

export interface Outputs {
  pdfCount: number;
  /** Kaldi's pdf for each of ours. */
  sources: number[];
  stride: number;
}

/** The steps that the outputs need, in order. `reader` read the network, and reports its faults. */
export function compileNetwork(network: Network, { pdfCount, sources, stride }: Outputs, reader: KaldiReader): Nnet3 {
  const compiler = new Compiler(network, reader);
  const steps: Step[] = [];
  const numbers = new Map([
    [compiler.features, FEATURES],
    [compiler.ivector, IVECTOR],
  ]);
  const numbered = ({ value, offset }: Tap<Value>): Tap => ({ value: numberOf(value), offset });
  function numberOf(value: Value): number {
    const { step } = value;
    if (step && !numbers.has(value)) {
      const residual = "residual" in step && step.residual ? { residual: numbered(step.residual) } : {};
      steps.push({ ...step, inputs: step.inputs.map(numbered), ...residual } as Step);
      numbers.set(value, FIRST_STEP + steps.length - 1);
    }
    return numbers.get(value) as number;
  }

  // The copies of a shared pdf have its likelihood, and divide its posterior.
  const copies = new Int32Array(pdfCount);
  for (const pdf of sources) copies[pdf]++;
  function head(name: string, posteriors: boolean): number {
    reader.place = `node ${quoted(name)}`;
    const { input } = headOf(network, name) ?? reader.fail("it has no such output");
    const view = compiler.view(input);
    if (sizeOf(view) !== pdfCount) reader.fail(`it has ${sizeOf(view)} outputs for ${pdfCount} pdfs`);
    const shifts = sources.map((pdf) => (posteriors ? -Math.log(copies[pdf]) : 0));
    return numberOf(outputLayer(view, sources, shifts) ?? reader.refuse("an output that no affine layer gives"));
  }

  const program: Nnet3 = { kind: "nnet3", stride, ivectorSize: compiler.ivector.width, steps };
  if (!isChain(network)) program.logits = head("output", true);
  else {
    program.likelihoods = head("output", false);
    if (headOf(network, "output-xent")) program.logits = head("output-xent", true);
  }
  const { left, right } = reachOf(program);
  return Math.max(left, right) <= MAX_REACH ? program : reader.refuse(`a context of more than ${MAX_REACH} frames`);
}
