export interface WavOptions {
  tag?: number;
  bits?: number;
  rate?: number;
  extensible?: boolean;
  riff?: "RIFF" | "RIFX" | "RF64";
  /** In place of the true length of the data, and of the file. */
  claimed?: number;
  before?: Buffer[];
  after?: Buffer[];
  /** The data itself, in place of encoding the channels. */
  data?: Buffer;
}

function integer(value: number, width: number, little = true): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64LE(BigInt(value));
  return little ? bytes.subarray(0, width) : bytes.subarray(0, width).reverse();
}

export function chunk(id: string, body: Buffer, size = body.length, little = true): Buffer {
  return Buffer.concat([Buffer.from(id), integer(size, 4, little), body, Buffer.alloc(body.length % 2)]);
}

export function wav(channels: Float32Array[], options: WavOptions = {}): Uint8Array {
  const { tag = 1, bits = 16, rate = 16_000, riff = "RIFF", before = [], after = [] } = options;
  const little = riff !== "RIFX";
  const width = bits / 8;
  const data = options.data ?? Buffer.alloc(channels[0].length * channels.length * width);
  for (let at = 0, i = 0; !options.data && at < data.length; at += width, i++) {
    const value = channels[i % channels.length][Math.floor(i / channels.length)];
    if (tag === 3) data[bits === 32 ? "writeFloatLE" : "writeDoubleLE"](value, at);
    else if (bits === 8) data[at] = Math.round(value * 128) + 128;
    else data.writeIntLE(Math.round(value * 2 ** (bits - 1)), at, width);
    if (!little) data.subarray(at, at + width).reverse();
  }
  const align = width * channels.length;
  const fields = [
    [options.extensible ? 0xfffe : tag, 2],
    [channels.length, 2],
    [rate, 4],
    [rate * align, 4],
    [align, 2],
    [bits, 2],
  ];
  if (options.extensible)
    fields.push([22, 2], [bits, 2], [0, 4], [tag, 4], [0x100000, 4], [0xaa000080, 4], [0x719b3800, 4]);
  const format = Buffer.concat(fields.map(([value, size]) => integer(value, size, little)));
  const claimed = riff === "RF64" ? 0xffffffff : options.claimed;
  const body = Buffer.concat([
    Buffer.from("WAVE"),
    ...(riff === "RF64"
      ? [chunk("ds64", Buffer.concat([integer(0, 8), integer(data.length, 8), Buffer.alloc(12)]))]
      : []),
    chunk("fmt ", format, format.length, little),
    ...before,
    chunk("data", data, claimed, little),
    ...after,
  ]);
  return new Uint8Array(chunk(riff, body, claimed, little));
}
