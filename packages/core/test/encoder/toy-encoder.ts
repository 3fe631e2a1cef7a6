import { createHash } from "node:crypto";
import { encoderTensors } from "../../src/acoustic/whisper/encoder.ts";
import { Random } from "../../src/math/random.ts";

/** Written apart from our own writer, as the reference does: sorted by name, and here with no padding. */
export function safetensorsOf(tensors, change = (header) => header) {
  const header = { __metadata__: { format: "pt" } };
  const sorted = tensors.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  let end = 0;
  for (const { name, shape, bytes } of sorted) {
    header[name] = { dtype: "F32", shape, data_offsets: [end, end + bytes.length] };
    end += bytes.length;
  }
  const json = Buffer.from(JSON.stringify(change(header)));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length));
  return Buffer.concat([length, json, ...sorted.map(({ bytes }) => bytes)]);
}

/** A small Whisper of noise: its whole `file`, with a decoder and one more layer, and the `payload` that `spec` needs. */
export function toyEncoder({ width = 64, depth = 2 } = {}) {
  const random = new Random(1);
  const filled = ({ name, shape }) => {
    const values = new Float32Array(shape.reduce((a, b) => a * b)).map(() => 0.1 * random.normal());
    return { name, shape, bytes: Buffer.from(values.buffer) };
  };
  const tensors = [
    ...encoderTensors({ width, layers: [depth + 1] }),
    { name: "model.encoder.layer_norm.bias", shape: [width] },
    { name: "model.decoder.embed_tokens.weight", shape: [2000, width] },
  ].map(filled);
  const needed = tensors.slice(0, encoderTensors({ width, layers: [depth] }).length);
  const payload = Buffer.concat(needed.map(({ bytes }) => bytes));
  const sha256 = createHash("sha256").update(payload).digest("hex");
  const spec = { repository: "toy/whisper", revision: "a".repeat(40), width, heads: 1, layers: [depth], sha256 };
  return { spec, tensors, needed, payload, file: safetensorsOf(tensors) };
}
