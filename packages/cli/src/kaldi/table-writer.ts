import { WebgopError } from "@webgop/core/errors";
import type { WriteSpecifier } from "@webgop/core/formats/kaldi/specifiers";
import type { Encoder } from "@webgop/core/formats/kaldi/writers";
import { openSink } from "./streams.ts";
import { readPlaces } from "./table-reader.ts";

export interface TableWriter<T> {
  write(entries: [key: string, value: T][]): Promise<void>;
  close(): Promise<void>;
}

/** `scp:FILE` as an output: each object goes to the place that FILE gives for its key. */
async function scatter<T>(
  { script = "-", binary, permissive }: WriteSpecifier,
  encode: Encoder<T>,
  allowCommands: boolean,
): Promise<TableWriter<T>> {
  const places = await readPlaces(script, allowCommands);
  return {
    async write(entries) {
      for (const [key, value] of entries) {
        const place = places.get(key);
        if (!place && permissive) continue;
        if (!place)
          throw new WebgopError("bad-archive", `${script} names no file for ${key}. Add one, or use ark,scp.`);
        const sink = await openSink(place);
        await sink.write(encode(value, binary));
        await sink.close();
      }
    },
    async close() {},
  };
}

export async function openTableWriter<T>(
  specifier: WriteSpecifier,
  encode: Encoder<T>,
  allowCommands: boolean,
): Promise<TableWriter<T>> {
  if (!specifier.archive) return scatter(specifier, encode, allowCommands);
  const archive = await openSink(specifier.archive);
  const script = specifier.script ? await openSink(specifier.script) : undefined;
  let offset = 0;
  return {
    async write(entries) {
      const parts: Uint8Array[] = [];
      let lines = "";
      for (const [key, value] of entries) {
        const [head, body] = [Buffer.from(`${key} `), encode(value, specifier.binary)];
        lines += `${key} ${specifier.archive}:${offset + head.length}\n`;
        offset += head.length + body.length;
        parts.push(head, body);
      }
      await archive.write(Buffer.concat(parts));
      await script?.write(Buffer.from(lines));
    },
    async close() {
      await archive.close();
      await script?.close();
    },
  };
}
