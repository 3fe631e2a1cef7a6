// AIFF, AIFF-C and CAF, which Macs and iPhones write. All their fields are big-endian.
import { ascii, bigEndian } from "../bytes.ts";
import { checkLayout, undecodable, unsupported } from "../limits.ts";
import type { PcmFormat } from "../pcm.ts";
import { addPacket, evenPackets, type Track } from "../track.ts";
import { aacConfig } from "./mpeg.ts";

interface Chunk {
  body: Uint8Array;
  cutOff: boolean;
}

const IMA4_BYTES = 34;
const AAC_LOW_COMPLEXITY = 2;

/** How a compression type differs from big-endian integers of the stated size. */
const PCM_TYPES: Record<string, Partial<PcmFormat>> = {
  none: {},
  twos: {},
  in24: { width: 3 },
  in32: { width: 4 },
  sowt: { little: true },
  "raw ": { encoding: "unsigned" },
  fl32: { encoding: "float", width: 4 },
  fl64: { encoding: "float", width: 8 },
  ulaw: { encoding: "ulaw", width: 1 },
  alaw: { encoding: "alaw", width: 1 },
};

/** The first chunk of each id. A writer to a pipe leaves the length of the one named `sound` at 0 or all ones. */
function readChunks(bytes: Uint8Array, from: number, sizeBytes: 4 | 8, sound: string): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>();
  for (let at = from; at + 4 + sizeBytes <= bytes.length && chunks.size < 1000; ) {
    const [id, start] = [ascii(bytes, at, 4), at + 4 + sizeBytes];
    const claimed = bigEndian(bytes, at + 4, sizeBytes);
    const size = id === sound && (claimed === 0 || claimed >= 0x7f000000) ? bytes.length - start : claimed;
    if (!chunks.has(id))
      chunks.set(id, { body: bytes.subarray(start, start + size), cutOff: start + size > bytes.length });
    // Only AIFF pads its chunks.
    at = start + size + (sizeBytes === 4 ? size % 2 : 0);
  }
  return chunks;
}

/** For the types whose packets are all of one size. */
function plainTrack(type: string, format: PcmFormat, { body, cutOff }: Chunk, name: string): Track {
  const track = { setup: [], cutOff, damaged: false };
  if (type === "ima4") {
    return { ...track, codec: "ima4", format, packets: evenPackets(body, 64 * IMA4_BYTES * format.channels, name) };
  }
  if (!Object.hasOwn(PCM_TYPES, type)) {
    throw unsupported(name, `holds audio in an unsupported codec (${type.replace(/[^\w-]/g, "")})`);
  }
  return { ...track, codec: "pcm", format: { ...format, ...PCM_TYPES[type] }, packets: body.length > 0 ? [body] : [] };
}

export function readAiff(bytes: Uint8Array, name: string): Track {
  const chunks = readChunks(bytes, 12, 4, "SSND");
  const [common, sound] = [chunks.get("COMM")?.body, chunks.get("SSND")];
  if (!common || !sound) throw undecodable(name, "has an AIFF header but no samples");
  // An 80-bit float: the exponent, then a mantissa that keeps its leading 1.
  const sampleRate = Math.round(bigEndian(common, 10, 4) * 2 ** (bigEndian(common, 8, 2) - 16_383 - 31));
  const [channels, width] = [bigEndian(common, 0, 2), Math.ceil(bigEndian(common, 6, 2) / 8)];
  checkLayout(sampleRate, channels, name);
  const type = ascii(bytes, 8, 4) === "AIFC" && common.length >= 22 ? ascii(common, 18, 4).toLowerCase() : "none";
  const body = sound.body.subarray(8 + bigEndian(sound.body, 0, 4));
  return plainTrack(type, { encoding: "signed", channels, sampleRate, width, little: false }, { ...sound, body }, name);
}

export function readCaf(bytes: Uint8Array, name: string): Track {
  const chunks = readChunks(bytes, 8, 8, "data");
  const [description, data] = [chunks.get("desc")?.body, chunks.get("data")];
  if (!description || description.length < 32 || !data) throw undecodable(name, "has a CAF header but no samples");
  const sampleRate = Math.round(new DataView(description.buffer, description.byteOffset).getFloat64(0));
  const [flags, packetBytes, , channels, bits] = [12, 16, 20, 24, 28].map((at) => bigEndian(description, at, 4));
  checkLayout(sampleRate, channels, name);
  const type = ascii(description, 8, 4);
  // The sound follows a count of edits.
  const sound = { ...data, body: data.body.subarray(4) };
  const width = Math.ceil(bits / 8);
  const format: PcmFormat = {
    encoding: flags & 1 ? "float" : "signed",
    channels,
    sampleRate,
    width,
    little: (flags & 2) > 0,
  };
  if (type === "lpcm" && packetBytes !== width * channels) throw unsupported(name, "pads its samples");
  if (type !== "alac" && type !== "aac ") return plainTrack(type === "lpcm" ? "none" : type, format, sound, name);

  const table = chunks.get("pakt")?.body;
  if (!table) throw undecodable(name, "is a CAF file without its index: it was cut off or never finished");
  const cookie = chunks.get("kuki")?.body ?? new Uint8Array();
  const track: Track = {
    ...(type === "alac"
      ? { codec: "alac", setup: [cookie.subarray(ascii(cookie, 4, 4) === "frma" ? 24 : 0)] }
      : { codec: "aac", setup: [aacConfig(AAC_LOW_COMPLEXITY, sampleRate)] }),
    packets: [],
    duration: bigEndian(table, 8, 8) / sampleRate,
    delay: bigEndian(table, 16, 4) / sampleRate,
    cutOff: sound.cutOff,
    damaged: false,
  };
  // Each packet's size, in seven bits a byte.
  for (let at = 24, offset = 0, size = 0; at < table.length; at++) {
    size = 128 * size + (table[at] & 127);
    if (table[at] & 128 || size === 0) continue;
    if (offset + size > sound.body.length) return { ...track, cutOff: true };
    addPacket(track.packets, sound.body.subarray(offset, offset + size), name);
    [offset, size] = [offset + size, 0];
  }
  return track;
}
