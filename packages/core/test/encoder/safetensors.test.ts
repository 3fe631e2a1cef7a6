import fc from "fast-check";
import { expect, test } from "vitest";
import { encoderTensors } from "../../src/acoustic/whisper/encoder.ts";
import { WebgopError } from "../../src/errors.ts";
import { checkEncoder, fillPayload, weightsOf } from "../../src/hub/payload.ts";
import { cutShort, encodeHeader, readHeader } from "../../src/hub/safetensors.ts";
import { safetensorsOf, toyEncoder } from "./toy-encoder.ts";

// Sorted by name, layer 10 comes before layer 2.
const { spec, file, payload, tensors, needed } = toyEncoder({ width: 8, depth: 11 });
const headerEnd = 8 + file.readUInt32LE(0);

async function read(bytes, from = 0) {
  const source = {
    name: "toy",
    async fill(target, start) {
      if (target.length > 4 * 2 ** 20 || !Number.isSafeInteger(start) || start < 0) throw new Error("a wild read");
      if (start + target.length > bytes.length) throw cutShort("toy");
      target.set(bytes.subarray(start, start + target.length));
    },
  };
  const filled = Buffer.alloc(payload.length);
  await fillPayload(filled, spec, source, await readHeader(source), { from });
  return filled;
}

test("gives the needed tensors in our order, from any byte on", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(payload.length), async (from) => {
      const expected = Buffer.concat([Buffer.alloc(from), payload.subarray(from)]);
      expect((await read(file, from)).equals(expected)).toBe(true);
    }),
    { seed: 1, numRuns: 30, examples: [[0], [needed[0].bytes.length], [payload.length]] },
  );
  const weights = weightsOf(spec, new Uint8Array(payload));
  expect([...weights].map(([name, values]) => [name, values.length, values.at(-1)])).toEqual(
    needed.map(({ name, bytes }) => [name, bytes.length / 4, bytes.readFloatLE(bytes.length - 4)]),
  );
});

test("our own header is aligned, and reads back", async () => {
  const header = encodeHeader(encoderTensors(spec), { webgop: "1" });
  expect(header.length % 8).toBe(0);
  expect((await read(Buffer.concat([header, payload]))).equals(payload)).toBe(true);
});

const BIAS = "model.encoder.conv1.bias";
const withBias = (change) =>
  safetensorsOf(tensors, (header) => ({ ...header, [BIAS]: { ...header[BIAS], ...change } }));

test.each([
  ["nothing", Buffer.alloc(0), /cut short/],
  ["a page", Buffer.from("<!doctype html><title>Log in</title>"), /not a safetensors file/],
  ["a pointer", Buffer.from("version https://git-lfs.github.com/spec/v1\n"), /Git LFS pointer/],
  ["the longest header", Buffer.alloc(64, 0xff), /not a safetensors file/],
  ["a header that is a list", safetensorsOf(tensors, () => []), /damaged header/],
  ["a missing tensor", safetensorsOf(tensors.slice(1)), /holds no tensor model.encoder.conv1.bias/],
  ["halves", withBias({ dtype: "F16" }), /32-bit floats/],
  ["another width", withBias({ shape: [2 ** 40] }), /another model/],
  ["a wrong length", withBias({ data_offsets: [0, 2 ** 40] }), /damaged header/],
  ["a negative start", withBias({ data_offsets: [-32, 0] }), /damaged header/],
  ["a start past the end", withBias({ data_offsets: [2 ** 40, 2 ** 40 + 32] }), /cut short/],
])("refuses %s", async (_, bytes, message) => {
  await expect(read(bytes)).rejects.toMatchObject({ code: "damaged-model", message: expect.stringMatching(message) });
});

test("a damaged header or a cut gives a named error or the right tensors", async () => {
  const changed = fc.tuple(fc.oneof(fc.nat(7), fc.nat(headerEnd - 1)), fc.nat(255)).map(([at, value]) => {
    const bytes = Buffer.from(file);
    bytes[at] = value;
    return bytes;
  });
  const cut = fc.nat(file.length).map((length) => file.subarray(0, length));
  const retyped = fc.tuple(fc.constantFrom("dtype", "shape", "data_offsets"), fc.jsonValue());
  const damage = fc.oneof(
    changed,
    cut,
    retyped.map(([key, value]) => withBias({ [key]: value })),
  );
  await fc.assert(
    fc.asyncProperty(damage, async (bytes) => {
      const outcome = await read(bytes).catch((error) => error);
      expect(outcome instanceof WebgopError || outcome.equals(payload)).toBe(true);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("an encoder too large to hold is refused before anything is allocated", () => {
  expect(() => checkEncoder({ ...spec, width: 1280, layers: [32] })).toThrow(/over 2000 MB/);
});
