import { expect, test } from "vitest";
import { oracle } from "../../kernels/test/oracle.ts";
import { tdnnLogits, tdnnShapes } from "../src/acoustic/tdnn.ts";
import { EnsembleInference, loadEnsemble } from "../src/compute/ensemble.ts";
import { Inference, loadLayers, uploadMatrix } from "../src/compute/layers.ts";
import { Random } from "../src/math/random.ts";
import { ratingInputSize } from "../src/rating/inputs.ts";
import { ratingBatch, ratingLogits, ratingShapes } from "../src/rating/network.ts";
import { TEMPO_SIZE } from "../src/rating/tempo.ts";

const scope = oracle.scope();
const random = new Random(1);
const values = (length) => new Float32Array(length).map(() => random.uniform(-0.5, 0.5));
const noise = (rows, cols) => ({ rows, cols, data: values(rows * cols) });

const inputs = [[0, 0, 1, 3, 3], [], [0], [2, 2]].map((words) => ({
  phones: noise(words.length, ratingInputSize(4, 1)),
  words,
  tempo: [...values(TEMPO_SIZE)],
}));
const [shape, features] = [{ stride: 2, inputTaps: [-1, 0, 1], dilations: [1, 2] }, noise(9, 3)];

test.each([
  ["scorers", ratingShapes(4, 6), (layers, members) => ratingLogits(layers, ratingBatch(scope, inputs, members))],
  [
    "TDNNs",
    tdnnShapes(shape, 3, 6, 5),
    (layers) => [tdnnLogits(layers, shape, uploadMatrix(scope, features), Int32Array.of(0, 4, 9))],
  ],
])("an ensemble of %s gives what each member gives alone, side by side", async (_, shapes, run) => {
  const members = [0, 1, 2].map(() => shapes.map(([k, n]) => ({ weights: noise(k, n), bias: values(n) })));
  const alone = members.map((layers) => run(new Inference(scope, loadLayers(scope, layers)), 1));
  const expected = alone[0].map((_, head) => scope.concatColumns(alone.map((heads) => heads[head])));
  const together = run(new EnsembleInference(scope, loadEnsemble(scope, members)), members.length);
  expect(await scope.read(...together)).toEqual(await scope.read(...expected));
});
