/** Writes a task as an ONNX model. The numbers are the fields of onnx.proto. */
import type { Matrix } from "@webgop/core/math/matrix";
import protobuf from "protobufjs/minimal.js";
import type { TensorTask } from "./task.ts";

type Field = [id: number, value: number | string | Uint8Array];

const [FLOAT, INT64] = [1, 7];
const [IR_VERSION, OPSET] = [8, 17];

function message(...fields: Field[]): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [id, value] of fields) {
    if (typeof value === "number") writer.uint32(id << 3).uint32(value);
    else if (typeof value === "string") writer.uint32((id << 3) | 2).string(value);
    else writer.uint32((id << 3) | 2).bytes(value);
  }
  return writer.finish();
}

const each = (id: number, values: Field[1][]): Field[] => values.map((value) => [id, value]);

function tensor(name: string, dims: number[], data: Float32Array | BigInt64Array): Uint8Array {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return message(...each(1, dims), [2, data instanceof Float32Array ? FLOAT : INT64], [8, name], [9, bytes]);
}

const matrix = (name: string, { rows, cols, data }: Matrix): Uint8Array => tensor(name, [rows, cols], data);

function valueInfo(name: string, dims: number[]): Uint8Array {
  const shape = message(...dims.map((size): Field => [1, message([1, size])]));
  return message([1, name], [2, message([1, message([1, FLOAT], [2, shape])])]);
}

function node(operator: string, inputs: string[], output: string): Uint8Array {
  return message(...each(1, inputs), [2, output], [4, operator]);
}

/**
 * The operators run one after another. `x` is an input with a default, so it stays in the runtime's memory and is not folded away; the weights are a
 * constant, which the runtime packs once. The output is `y`. With `corner` there is also `corner`, its first value:
 * asking for that alone does all the work and copies nothing out.
 */
export function onnxModel(task: TensorTask, operators: string[], corner: boolean): Uint8Array {
  const x = task.kind === "matmul" ? task.a : task.x;
  const nodes = operators.map((operator, i) => {
    const input = operators[i - 1] ?? "x";
    return node(operator, task.kind === "matmul" ? [input, "w"] : [input], i + 1 < operators.length ? operator : "y");
  });
  const constants = [matrix("x", x), ...(task.kind === "matmul" ? [matrix("w", task.b)] : [])];
  const outputs = [valueInfo("y", [x.rows, task.kind === "matmul" ? task.b.cols : x.cols])];
  if (corner) {
    nodes.push(node("Slice", ["y", "from", "to"], "corner"));
    constants.push(tensor("from", [2], BigInt64Array.of(0n, 0n)), tensor("to", [2], BigInt64Array.of(1n, 1n)));
    outputs.push(valueInfo("corner", [1, 1]));
  }
  const input = valueInfo("x", [x.rows, x.cols]);
  const graph = message(...each(1, nodes), [2, task.kind], ...each(5, constants), [11, input], ...each(12, outputs));
  return message([1, IR_VERSION], [7, graph], [8, message([2, OPSET])]);
}
