import { quoted } from "../../../text/spelling.ts";
import { readVector } from "../matrices.ts";
import type { KaldiReader } from "../reader.ts";
import { type Component, readComponent } from "./components.ts";
import { type Descriptor, parseDescriptor } from "./descriptor.ts";

export type NetworkNode =
  | { kind: "input"; size: number }
  | { kind: "component"; component: string; input: Descriptor }
  | { kind: "range"; input: Descriptor; start: number; end: number }
  | { kind: "output"; input: Descriptor };

/** An nnet3 network as Kaldi writes it. */
export interface Network {
  nodes: Map<string, NetworkNode>;
  components: Map<string, Component>;
  /** By pdf. Chain models have none. */
  priors: Float32Array;
}

/** The LibriSpeech recipe's TDNN-F has about 120. */
const MAX_NODES = 1000;
const MAX_INPUT_SIZE = 4096;

function parseNode([type, ...words]: string[], reader: KaldiReader): [string, NetworkNode] {
  // A descriptor has spaces in it, so a value runs up to the next name.
  const pairs = words.join(" ").split(/ (?=[\w-]+=)/);
  const value = (name: string): string =>
    pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ??
    reader.fail(`its line ${quoted([type, ...words].join(" "))} lacks ${name}=`);
  const integer = (name: string): number => reader.toInteger(value(name));
  const name = value("name");
  reader.place = `node ${quoted(name)}`;
  switch (type) {
    case "input-node": {
      const size = integer("dim");
      if (size < 1 || size > MAX_INPUT_SIZE) reader.fail(`it has an input of ${size} values`);
      return [name, { kind: "input", size }];
    }
    case "component-node":
      return [
        name,
        { kind: "component", component: value("component"), input: parseDescriptor(value("input"), reader) },
      ];
    case "dim-range-node": {
      const start = integer("dim-offset");
      return [
        name,
        { kind: "range", input: { kind: "node", name: value("input-node") }, start, end: start + integer("dim") },
      ];
    }
    case "output-node":
      return [name, { kind: "output", input: parseDescriptor(value("input"), reader) }];
    default:
      return reader.fail(`it has ${quoted(type)} where a kind of node should be`);
  }
}

/** What follows the transition model in an nnet3 `.mdl`. The graph is lines of text in both encodings. */
export function readNetwork(reader: KaldiReader): Network {
  reader.expect("<Nnet3>");
  reader.place = "the list of nodes";
  const lines: string[][] = [];
  while (!reader.atEnd() && !reader.sees("<NumComponents>")) {
    if (lines.push(reader.line()) > MAX_NODES) reader.fail(`it has more than ${MAX_NODES} nodes`);
  }
  reader.expect("<NumComponents>");
  // Components come first, since "LstmNonlinearityComponent" says more than the descriptor that an LSTM needs.
  const components = new Map<string, Component>();
  for (let left = reader.count(); left > 0; left--) {
    reader.expect("<ComponentName>");
    const name = reader.token();
    reader.place = `component ${quoted(name)}`;
    components.set(name, readComponent(reader));
  }
  reader.expect("</Nnet3>");
  reader.place = "the priors";
  for (const token of ["<LeftContext>", "<RightContext>"]) {
    reader.expect(token);
    reader.integer();
  }
  reader.expect("<Priors>");
  const priors = readVector(reader);
  if (!priors.every((prior) => prior >= 0 && prior < Infinity)) reader.fail("it holds an impossible prior");
  reader.parsed = true;
  return { nodes: new Map(lines.map((line) => parseNode(line, reader))), components, priors };
}
