import * as v from "valibot";
import { parseDocument } from "yaml";
import { messageOf, WebgopError } from "../../errors.ts";
import { quoted } from "../../text/spelling.ts";
import type { KaldiFile } from "../kaldi/reader.ts";
import { decodeText } from "../text-encoding.ts";

const flag = v.nullish(v.boolean());
const amount = v.nullish(v.pipe(v.number(), v.finite()));
const symbol = v.pipe(v.union([v.string(), v.number()]), v.transform(String), v.regex(/^\S+$/));

/** `pitch` and `fmllr` are the names before MFA 2.0. */
const featuresSchema = v.object({
  type: v.nullish(v.string()),
  feature_type: v.nullish(v.string()),
  pitch: flag,
  use_pitch: flag,
  use_voicing: flag,
  fmllr: flag,
  uses_speaker_adaptation: flag,
  uses_cmvn: flag,
  use_energy: flag,
  raw_energy: flag,
  energy_floor: amount,
  sample_frequency: amount,
  frame_length: amount,
  frame_shift: amount,
  low_frequency: amount,
  high_frequency: amount,
  num_mel_bins: amount,
  num_coefficients: amount,
  cepstral_lifter: amount,
  preemphasis_coefficient: amount,
  splice_left_context: amount,
  splice_right_context: amount,
});

const metaSchema = v.object({
  architecture: v.nullish(v.string()),
  phones: v.array(symbol),
  // MFA 1.0 names its features in one word.
  features: v.nullish(
    v.union([
      v.pipe(
        v.literal("mfcc+deltas"),
        v.transform((): Features => ({})),
      ),
      featuresSchema,
    ]),
    {},
  ),
  optional_silence_phone: v.nullish(symbol, "sil"),
  oov_phone: v.nullish(symbol, "spn"),
  other_noise_phone: v.nullish(symbol, "sp"),
});

type Features = v.InferOutput<typeof featuresSchema>;
export type Meta = v.InferOutput<typeof metaSchema>;

/** Real ones are a few kilobytes. */
const MAX_BYTES = 2 ** 20;

function parse({ name, bytes }: KaldiFile): unknown {
  if (bytes.length > MAX_BYTES) throw new Error("it is over 1 MB");
  const text = decodeText(bytes, name);
  if (name.endsWith(".json")) return JSON.parse(text);
  const document = parseDocument(text);
  if (document.errors.length > 0) throw document.errors[0];
  const content = document.toJS();
  return content?.phones instanceof Set ? { ...content, phones: [...content.phones] } : content;
}

/** meta.json or meta.yaml, of a model whose features WebGOP can compute. */
export function readMeta(file: KaldiFile): Meta {
  const damaged = (cause: string): WebgopError =>
    new WebgopError("damaged-model", `Cannot read ${file.name}: ${cause}. Download or export the model again.`);
  const refuse = (what: string): never => {
    throw new WebgopError(
      "unsupported-model",
      `${file.name} describes ${what}, which WebGOP does not compute. Import a GMM model of MFCCs alone.`,
    );
  };
  let content: unknown;
  try {
    content = parse(file);
  } catch (error) {
    throw damaged(messageOf(error).split("\n")[0].slice(0, 200));
  }
  const parsed = v.safeParse(metaSchema, content, { abortEarly: true });
  if (!parsed.success) throw damaged(`${v.getDotPath(parsed.issues[0]) ?? "its content"} is missing or wrong`);
  const { architecture, features } = parsed.output;
  const type = features.type ?? features.feature_type ?? "mfcc";
  if (architecture && architecture !== "gmm-hmm") refuse(`a model of the kind ${quoted(architecture)}`);
  if (features.use_pitch || features.pitch || features.use_voicing) refuse("pitch features");
  if (type !== "mfcc") refuse(`${quoted(type)} features`);
  return parsed.output;
}

/** The features as Kaldi's options, with MFA's defaults where those differ from Kaldi's. */
export function kaldiOptionsOf({ features }: Meta): Record<"mfccOptions" | "cmvnOptions" | "spliceOptions", string> {
  const written = (options: Record<string, number | boolean | null | undefined>): string =>
    Object.entries(options)
      .flatMap(([name, value]) => (value === null || value === undefined ? [] : [`--${name}=${value}`]))
      .join("\n");
  return {
    mfccOptions: written({
      "use-energy": features.use_energy ?? false,
      "raw-energy": features.raw_energy,
      "energy-floor": features.energy_floor,
      "sample-frequency": features.sample_frequency,
      "frame-length": features.frame_length,
      "frame-shift": features.frame_shift,
      "low-freq": features.low_frequency,
      "high-freq": features.high_frequency ?? 7800,
      "num-mel-bins": features.num_mel_bins,
      "num-ceps": features.num_coefficients,
      "cepstral-lifter": features.cepstral_lifter,
      "preemphasis-coefficient": features.preemphasis_coefficient,
    }),
    cmvnOptions: written({ "norm-means": features.uses_cmvn }),
    spliceOptions: written({
      "left-context": features.splice_left_context ?? 3,
      "right-context": features.splice_right_context ?? 3,
    }),
  };
}
