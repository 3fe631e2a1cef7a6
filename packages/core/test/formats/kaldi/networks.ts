import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readArchive } from "../../../src/formats/kaldi/archive.ts";

/** What Kaldi made by `fixtures/make.sh`. */
export const fixturePath = (path) => fileURLToPath(new URL(`fixtures/${path}`, import.meta.url));

export function fixture(name) {
  if (!existsSync(fixturePath(name))) return undefined;
  const bytes = readFileSync(fixturePath(name));
  return { name, bytes: name.endsWith(".gz") ? gunzipSync(bytes) : bytes };
}

export const expectedArchive = (name, parse) => readArchive(fixture(`expected/${name}`).bytes, name, parse);

export const CLIP_TEXT = "The weather was very nice";
export const CLIP_PHONES = ["DH AH", "W EH DH ER", "W AH Z", "V EH R IY", "N AY S"].map((word) => word.split(" "));

/** The stretch of the project's sample that the fixtures were made from. */
export function clipSamples() {
  const bytes = readFileSync(new URL("../../../../../samples/weather.wav", import.meta.url));
  const first = bytes.indexOf("data") + 8 + 2 * 1920;
  return Float32Array.from({ length: 19_040 }, (_, i) => bytes.readInt16LE(first + 2 * i) / 32768);
}

/** The files of nnet3/tdnn, nnet3/tdnnf or chain/tdnnf, as `importKaldiModel` takes them. */
export function networkSystem(name) {
  const own = (file) => fixture(`exp/${name}/${file}`);
  const shared = (file) => fixture(`exp/nnet3/extractor/${file}`);
  const options = shared("online_cmvn.conf");
  return {
    model: own("final.mdl"),
    tree: own("tree"),
    phones: own("phones.txt"),
    mfccOptions: fixture("conf/mfcc_hires.conf"),
    cmvnOptions: own("cmvn_opts"),
    stride: own("frame_subsampling_factor"),
    onlineCmvn: own("online_cmvn") && { statistics: own("global_cmvn.stats"), options },
    extractor: {
      extractor: shared("final.ie"),
      background: shared("final.dubm"),
      transform: shared("final.mat"),
      cmvnStatistics: shared("global_cmvn.stats"),
      spliceOptions: shared("splice_opts"),
      cmvnOptions: options,
    },
  };
}
