import { quoted } from "../../../text/spelling.ts";

/** An expression that gathers a node's input from other nodes. */
export type Descriptor =
  | { kind: "node"; name: string }
  | { kind: "Append" | "Sum"; parts: Descriptor[] }
  | { kind: "Offset"; part: Descriptor; frames: number }
  | { kind: "Scale"; part: Descriptor; factor: number }
  /** The node at time 0, which is how a network asks for its i-vector. */
  | { kind: "ReplaceIndex"; name: string };

/** How a fault in a model is reported: as damage, or as something that Kaldi has and WebGOP has not. */
export interface Faults {
  fail(cause: string): never;
  refuse(what: string): never;
}

const MAX_DEPTH = 32;

export function parseDescriptor(text: string, faults: Faults): Descriptor {
  const tokens = text.match(/[(),]|[^\s(),]+/g) ?? [];
  let at = 0;
  const malformed = (): never => faults.fail(`${quoted(text)} is not a well-formed descriptor`);
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const expect = (token: string): boolean => accept(token) || malformed();
  const word = (): string => (/^[^(),]/.test(tokens[at] ?? "") ? tokens[at++] : malformed());
  const number = (fits: (value: number) => boolean): number => {
    const value = Number(word());
    return fits(value) ? value : malformed();
  };

  function call(name: string, depth: number): Descriptor {
    if (name === "Append" || name === "Sum") {
      const parts = [expression(depth)];
      while (accept(",")) parts.push(expression(depth));
      return { kind: name, parts };
    }
    if (name === "Scale") {
      const factor = number(Number.isFinite);
      expect(",");
      return { kind: name, factor, part: expression(depth) };
    }
    if (name !== "Offset" && name !== "ReplaceIndex") return faults.refuse(`the descriptor ${quoted(name)}`);
    const part = expression(depth);
    expect(",");
    if (name === "Offset") {
      const frames = number(Number.isInteger);
      if (accept(",") && number(Number.isInteger) !== 0) faults.refuse("an Offset along x");
      return { kind: name, part, frames };
    }
    if (part.kind === "node" && accept("t") && accept(",") && accept("0")) return { kind: name, name: part.name };
    return faults.refuse("a ReplaceIndex other than (ivector, t, 0)");
  }

  function expression(depth: number): Descriptor {
    if (depth > MAX_DEPTH) malformed();
    const name = word();
    if (!accept("(")) return { kind: "node", name };
    const descriptor = call(name, depth + 1);
    expect(")");
    return descriptor;
  }

  const descriptor = expression(0);
  return at === tokens.length ? descriptor : malformed();
}
