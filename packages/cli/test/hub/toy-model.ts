import { Random } from "@webgop/core/math/random";
import { ENCODER_FEATURES } from "@webgop/core/train/head";
import { randomLayer } from "@webgop/core/train/optimiser";
import { readModel, saveModel } from "../../src/models/store.ts";

/** Saves a model that listens through `encoder`. Its scores mean nothing, but they depend on every weight. */
export async function saveToyModel(encoder, dir) {
  const gmm = await readModel("gmm");
  const random = new Random(1);
  const layers = [randomLayer([encoder.width, 8], 1, random), randomLayer([8, gmm.logPriors.length], 1, random)];
  const acoustic = { kind: "tdnn", stride: 1, inputTaps: [0], dilations: [], layers };
  const plain = { detector: undefined, miscues: undefined, scorer: undefined };
  await saveModel({ ...gmm, ...plain, name: "toy", features: ENCODER_FEATURES, encoder, acoustic }, dir);
}
