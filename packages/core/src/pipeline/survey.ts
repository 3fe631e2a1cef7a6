import type { StateScores } from "../acoustic/acoustic-model.ts";
import type { Span } from "../audio/endpoints.ts";
import { measureLevels } from "../audio/levels.ts";
import { prepareSpeech } from "../audio/prepare.ts";
import { findSteady } from "../audio/steady.ts";
import type { Scope, SignalKernels } from "../compute/backend.ts";
import type { FeatureConfig } from "../features/config.ts";
import { energiesOf, featuresFromEnergies } from "../features/extract.ts";
import { logFrameEnergies } from "../features/mel.ts";
import { findScenes } from "../features/scenes.ts";
import { frameEnergies } from "../features/speech-normalisation.ts";
import { align, type Segment } from "../hmm/align.ts";
import type { MiscueCosts } from "../hmm/transcript.ts";
import { type Matrix, sliceRows, stackRows } from "../math/matrix.ts";
import { maximum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { type Cut, cutAtAnchors } from "./anchors.ts";
import { restoreTime, samplesWithout, seamsOf } from "./excerpt.ts";
import { type HeardAt, hearPhones } from "./landmarks.ts";
import type { Pace } from "./options.ts";
import type { Plan } from "./plan.ts";

/** Where the reading lies in a recording that holds more. Frames are of state scores, and pass over `steady`. */
export interface Survey {
  /** Hiss, hum and silence between the first sound and the last, in seconds. */
  steady: Span[];
  segments: Segment[];
  /** What the phone loop heard. */
  heard: HeardAt[];
  /** The energy of each frame. */
  energy: Float32Array;
  /** The time in the recording of a frame's boundary. */
  seconds(frame: number, side: "start" | "end"): number;
}

/** Other sound is dearer to start and cheaper to go on with, so that it takes whole stretches, and no single word. */
function roamingCosts(costs: MiscueCosts): MiscueCosts {
  return { ...costs, insert: 1.5 * costs.insert, insertFrame: 0.85 * costs.insertFrame, roaming: true };
}

/** Features in which loud music or another voice does not set the reader's level and mean spectrum. */
function featuresByScene(
  signal: SignalKernels,
  samples: Float32Array,
  energies: Matrix,
  config: FeatureConfig,
): Matrix {
  const logEnergies = config.cepstrum?.useEnergy ? logFrameEnergies(samples, config.mel) : undefined;
  const offsets = findScenes(energies);
  const scenes = offsets.slice(1).map((end, i) => {
    const start = offsets[i];
    return featuresFromEnergies(signal, sliceRows(energies, start, end), config, logEnergies?.subarray(start, end));
  });
  return stackRows(scenes);
}

/** Looks for the text in a recording, by a search in which any sound may stand before, between and after its words. */
export async function survey(loaded: LoadedModel, plan: Plan, costs: MiscueCosts, pace?: Pace): Promise<Survey> {
  const { backend, model, stride, frameSeconds } = loaded;
  const { mel } = model.features;
  const speech = prepareSpeech(backend.signal, plan.utterance.recording, mel.sampleRate);
  const sound = speech.samples.subarray(speech.start, speech.end);
  const levels = measureLevels(sound, mel.sampleRate);
  const step = levels.hop / mel.sampleRate;
  const steady = findSteady(levels).map(({ start, end }) => ({ start: start * step, end: end * step }));
  const samples = samplesWithout(sound, mel.sampleRate, steady);
  const energies = energiesOf(backend.signal, samples, mel);
  const totals = frameEnergies(energies);
  const [offset, seams] = [speech.start / mel.sampleRate, seamsOf(steady)];
  const found: Survey = {
    steady: steady.map(({ start, end }) => ({ start: offset + start, end: offset + end })),
    segments: [],
    heard: [],
    energy: new Float32Array(Math.ceil(totals.length / stride)).map((_, t) =>
      maximum(totals.subarray(t * stride, (t + 1) * stride)),
    ),
    seconds: (frame, side) => offset + restoreTime(frame * frameSeconds, side, steady, seams),
  };
  if (energies.rows === 0) return found;

  const miscues = roamingCosts(costs);
  const take = async (scope: Scope, cuts: Cut[], scores: StateScores): Promise<void> => {
    const prompts = cuts.map(({ words }) => words);
    const { segments } = await align(scope, loaded, scores, prompts, { miscues });
    for (const [i, cut] of cuts.entries()) {
      for (const { node, start, end } of segments[i])
        found.segments.push({ node, start: cut.start + start, end: cut.start + end });
    }
    found.heard.push(...(await hearPhones(scope, loaded, scores, cuts[0].start)));
  };
  const features = featuresByScene(backend.signal, samples, energies, model.features);
  await cutAtAnchors(loaded, features, plan.words.slice(0, plan.reach), take, pace, miscues);
  return found;
}
