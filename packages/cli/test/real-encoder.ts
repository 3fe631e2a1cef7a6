// Importing this brings the encoder of `accurate` into this machine's usual cache, so it is downloaded once. After
// that, `--model accurate` and `loadModel("accurate")` need no network.
import { obtainEncoder } from "../src/hub/obtain.ts";
import { readModel } from "../src/models/store.ts";

export const { encoder: accurateEncoder } = await readModel("accurate");

/** A safetensors file that holds it. */
export const encoderFile = await obtainEncoder(accurateEncoder, {}, (download) => download({})).then(
  ({ path }) => path,
  (error) => {
    if (process.env.CI || error.code !== "encoder-unavailable") throw error;
  },
);

/** For `skipIf`, with "(needs the encoder)" in the test's name. In CI nothing skips: a failed download fails there. */
export const noEncoder = !encoderFile;
