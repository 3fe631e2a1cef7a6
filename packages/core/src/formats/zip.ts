import { unzipSync } from "fflate";
import { once } from "../once.ts";

export interface ZipEntry {
  name: string;
  /** As the archive states it. No more than this is unpacked. */
  size: number;
  /** Throws unless the bytes match their checksum. */
  read(): Uint8Array;
}

const CRC_TABLE = once(() =>
  Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  }),
);

function crc32(bytes: Uint8Array): number {
  const table = CRC_TABLE();
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** In an entry's record in the archive's directory. */
const RECORD = { signature: 0x02014b50, checksum: 16, bytes: 46 };

/** fflate neither checks nor tells the checksums. They lie in the last `count` records, in the order of the entries. */
function checksumsOf(zip: Uint8Array, count: number): number[] {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const found: number[] = [];
  for (let at = zip.length - RECORD.bytes; at >= 0 && found.length < count; at--) {
    if (view.getUint32(at, true) === RECORD.signature) found.push(view.getUint32(at + RECORD.checksum, true));
  }
  return found.reverse();
}

/** Lists an archive, and unpacks nothing until it is read. */
export function zipEntries(zip: Uint8Array): ZipEntry[] {
  const listed: { name: string; size: number }[] = [];
  unzipSync(zip, {
    filter({ name, originalSize }) {
      // A damaged archive may claim billions.
      if (listed.push({ name, size: originalSize }) > zip.length / RECORD.bytes) throw new Error("invalid directory");
      return false;
    },
  });
  const checksums = checksumsOf(zip, listed.length);
  return listed.map((entry, i) => ({
    ...entry,
    read() {
      let next = 0;
      const [bytes] = Object.values(unzipSync(zip, { filter: () => next++ === i }));
      if (!bytes || crc32(bytes) !== checksums[i]) throw new Error("its checksum is wrong");
      return bytes;
    },
  }));
}
