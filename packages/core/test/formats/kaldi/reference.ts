import { readFileSync } from "node:fs";
import { shared } from "../../../../../test/shared.ts";
import { readArchive } from "../../../src/formats/kaldi/archive.ts";

/** A file that real Kaldi wrote. */
export const kaldiFile = (path) => readFileSync(shared(`kaldi/${path}`));

export const kaldiArchive = (path, parse) => readArchive(kaldiFile(path), path, parse);

/** The samples of the utterances in wav.scp, by id. Each is 16-bit mono with a 44-byte header. */
export function kaldiRecordings() {
  const lines = kaldiFile("wav.scp").toString().trim().split("\n");
  return new Map(
    lines.map((line) => {
      const [id, path] = line.split(" ");
      const bytes = kaldiFile(path);
      return [
        id,
        Float32Array.from({ length: (bytes.length - 44) / 2 }, (_, i) => bytes.readInt16LE(44 + 2 * i) / 32768),
      ];
    }),
  );
}

/** The largest difference between two lists of one length. NaN anywhere gives NaN. */
export function largestGap(actual, expected) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values, not ${expected.length}`);
  return actual.reduce((gap, value, i) => Math.max(gap, Math.abs(value - expected[i])), 0);
}

/** The files of mono, tri or lda, as `importKaldiModel` takes them. */
export function kaldiSystem(name) {
  const file = (path) => ({ name: path, bytes: kaldiFile(`${name}/${path}`) });
  return {
    model: file("final.mdl"),
    tree: file("tree"),
    phones: file("phones.txt"),
    occupancies: file("final.occs"),
    mfccOptions: file("conf/mfcc.conf"),
    ...(name === "lda" && { transform: file("final.mat"), spliceOptions: file("splice_opts") }),
  };
}
