import type { Matrix } from "../../../math/matrix.ts";
import { sum } from "../../../math/numeric.ts";
import { quoted } from "../../../text/spelling.ts";
import { readMatrix, readVector } from "../matrices.ts";
import type { KaldiReader } from "../reader.ts";

/** What a component does once training is over. */
export type Component =
  /** `weights` is outputs × (offsets · inputs). */
  | { kind: "affine"; weights: Matrix; bias: ArrayLike<number>; offsets: number[] }
  /** Shorter lists repeat along the columns. */
  | { kind: "scale"; size: number; scales: ArrayLike<number>; shifts: ArrayLike<number> }
  | { kind: "normalise"; size: number; rms: number }
  | { kind: "relu" | "log-softmax"; size: number };

const readFlag = (reader: KaldiReader): boolean => {
  if (!reader.binary) return reader.expect("T", "F") === "T";
  return reader.accept(0x54) || (reader.accept(0x46) ? false : reader.fail("it has other data where T or F should be"));
};

const readInteger = (reader: KaldiReader): number => reader.integer();
const readFloat = (reader: KaldiReader): number => reader.float();

/** The fields that bear on a component's output. Kaldi's versions differ in the others, and in their order. */
const FIELDS = {
  Dim: readInteger,
  InputDim: readInteger,
  BlockDim: readInteger,
  Count: readFloat,
  Epsilon: readFloat,
  TargetRms: readFloat,
  DropoutProportion: readFloat,
  AddLogStddev: readFlag,
  TimeOffsets: (reader: KaldiReader): number[] => reader.integers(),
  LinearParams: readMatrix,
  Params: readMatrix,
  BiasParams: readVector,
  Bias: readVector,
  Scales: readVector,
  StatsMean: readVector,
  StatsVar: readVector,
};

type Fields = { [Name in keyof typeof FIELDS]?: ReturnType<(typeof FIELDS)[Name]> };
type Need = <Name extends keyof Fields>(name: Name) => NonNullable<Fields[Name]>;
type Builder = (need: Need, fields: Fields, reader: KaldiReader) => Component;

function affine(weights: Matrix, bias: Float32Array | undefined, offsets: number[], reader: KaldiReader): Component {
  const fits = weights.rows > 0 && weights.cols % offsets.length === 0 && [0, weights.rows].includes(bias?.length ?? 0);
  if (!fits) reader.fail("its weights and biases differ in size");
  return { kind: "affine", weights, bias: bias?.length ? bias : new Float32Array(weights.rows), offsets };
}

const plainAffine: Builder = (need, _, reader) => affine(need("LinearParams"), need("BiasParams"), [0], reader);
const scaled = (size: number, factor: number): Component => ({ kind: "scale", size, scales: [factor], shifts: [0] });
const identity: Builder = (need) => scaled(need("Dim"), 1);

const batchNorm: Builder = (need, _, reader) => {
  const [size, means, variances] = [need("Dim"), need("StatsMean"), need("StatsVar")];
  if (!(need("Count") > 0)) reader.fail("its batch norm has no statistics, as in a network that was never trained");
  if (means.length !== variances.length || size % means.length !== 0) reader.fail("its statistics differ in size");
  const scales = Array.from(variances, (each) => need("TargetRms") / Math.sqrt(Math.max(0, each) + need("Epsilon")));
  return { kind: "scale", size, scales, shifts: scales.map((scale, i) => -scale * means[i]) };
};

const normalise: Builder = (need, { Dim, BlockDim, TargetRms = 1, AddLogStddev }, reader) => {
  const size = Dim ?? need("InputDim");
  if (AddLogStddev || (BlockDim ?? size) !== size)
    reader.refuse("a NormalizeComponent with add-log-stddev or block-dim");
  return { kind: "normalise", size, rms: TargetRms };
};

const BUILDERS = new Map<string, Builder>(
  Object.entries<Builder>({
    AffineComponent: plainAffine,
    NaturalGradientAffineComponent: plainAffine,
    FixedAffineComponent: plainAffine,
    LinearComponent: (need, _, reader) => affine(need("Params"), undefined, [0], reader),
    TdnnComponent: (need, _, reader) => affine(need("LinearParams"), need("BiasParams"), need("TimeOffsets"), reader),
    BatchNormComponent: batchNorm,
    NormalizeComponent: normalise,
    FixedScaleComponent: (need) => ({
      kind: "scale",
      size: need("Scales").length,
      scales: need("Scales"),
      shifts: [0],
    }),
    FixedBiasComponent: (need) => ({ kind: "scale", size: need("Bias").length, scales: [1], shifts: need("Bias") }),
    RectifiedLinearComponent: (need) => ({ kind: "relu", size: need("Dim") }),
    LogSoftmaxComponent: (need) => ({ kind: "log-softmax", size: need("Dim") }),
    // This older dropout does not scale in training, so it does afterwards.
    DropoutComponent: (need) => scaled(need("Dim"), 1 - need("DropoutProportion")),
    GeneralDropoutComponent: identity,
    SpecAugmentTimeMaskComponent: identity,
    NoOpComponent: identity,
  }),
);

const OPEN_TAG = 0x3c;

/** Passes the numbers, flags and vectors before the next tag. */
function skipValues(reader: KaldiReader): void {
  while ((reader.binary || !reader.atEnd()) && reader.peek() !== OPEN_TAG) {
    if (!reader.binary) reader.token();
    else if (reader.peek() === 4 || reader.peek() === 8) reader.float();
    else if (reader.sees("FV ") || reader.sees("DV ")) readVector(reader);
    else if (!reader.accept(0x54) && !reader.accept(0x46)) {
      reader.need(4);
      reader.fail("it has other data where a field should be");
    }
  }
}

function allFinite(component: Component): boolean {
  const lists: ArrayLike<number>[] = [];
  if (component.kind === "affine") lists.push(component.weights.data, component.bias);
  if (component.kind === "scale") lists.push(component.scales, component.shifts);
  if (component.kind === "normalise") lists.push([component.rms]);
  return lists.every((list) => Number.isFinite(sum(list)));
}

/** Any type but those of `BUILDERS` is refused by name. */
export function readComponent(reader: KaldiReader): Component {
  const tag = reader.token();
  const [, type] = /^<(\w+Component)>$/.exec(tag) ?? reader.fail(`it has ${quoted(tag)} where a component should be`);
  const build = BUILDERS.get(type) ?? reader.refuse(`a ${type}`);
  const fields: Fields = {};
  for (let token = reader.token(); token !== `</${type}>`; token = reader.token()) {
    const [, name] = /^<(\w+)>$/.exec(token) ?? reader.fail(`it has ${quoted(token)} where a field should be`);
    if (Object.hasOwn(FIELDS, name)) Object.assign(fields, { [name]: FIELDS[name as keyof Fields](reader) });
    else skipValues(reader);
  }
  const component = build((name) => fields[name] ?? reader.fail(`it lacks <${name}>`), fields, reader);
  return allFinite(component) ? component : reader.fail("it holds a value that is not finite");
}
