export interface TopicInfo {
  title: string;
  unit: string;
  better: "more" | "less";
  /** What a figure's `x` is. */
  x?: string;
}

const REAL_TIME = { unit: "times real time", better: "more" } as const;
const STAGE_TIME = { unit: "ms a minute of audio", better: "less" } as const;
const MEMORY = { unit: "MiB", better: "less" } as const;

/** What is measured of the whole job, in the order of the report. */
export const TOPICS = {
  race: { title: "Against another build, from start to exit", ...REAL_TIME, x: "build" },
  corpus: { title: "A corpus, from start to exit", ...REAL_TIME, x: "threads" },
  corpusMemory: { title: "Peak memory of batch", ...MEMORY, x: "threads" },
  growthTime: { title: "Time of batch by the size of the corpus", unit: "s", better: "less", x: "copies" },
  growthMemory: { title: "Peak memory of batch by the size of the corpus", ...MEMORY, x: "copies" },
  coldStart: { title: "A cold process", unit: "ms", better: "less" },
  engine: { title: "One warm engine", ...REAL_TIME },
  overOneThread: { title: "A warm engine, in turn with the whole job on one thread", ...REAL_TIME, x: "engine" },
  liveStep: { title: "A live step of 100 ms", unit: "ms a reader", better: "less", x: "readers" },
  stages: { title: "Time by stage", ...STAGE_TIME, x: "stage" },
  batchSize: { title: "Speed by batch size", ...REAL_TIME, x: "utterances" },
  batchStages: { title: "Stages by batch size, one thread", ...STAGE_TIME, x: "utterances" },
  batchMemory: { title: "Peak memory by batch size, one thread", ...MEMORY, x: "utterances" },
  length: { title: "Speed by utterance length", ...REAL_TIME, x: "seconds" },
  lengthStages: { title: "Stages by utterance length, one thread", ...STAGE_TIME, x: "seconds" },
  lengthMemory: { title: "Peak memory by utterance length", ...MEMORY, x: "seconds" },
  feed: { title: "The CPU side alone, were the GPU infinitely fast", ...REAL_TIME },
  gpuBatch: { title: "A warm GPU batch", unit: "count", better: "less", x: "what" },
} satisfies Record<string, TopicInfo>;

export type Topic = keyof typeof TOPICS;

/** The series and counts that the targets are computed from. */
export const BATCH = "webgop batch";
export const SOUNDSWALLOWER = "soundswallower";
export const SCORE = "webgop score";
export const BARE_NODE = "node -e 0";
export const SUBMITS = "submits";
export const DISPATCHES = "dispatches";
export const [THIS_BUILD, OTHER_BUILD] = ["this build", "the other"];
export const [THIS_ENGINE, HOST_SIDE, ONE_THREAD] = ["whole job", "host's side", "WebAssembly, 1 thread"];
export const RACES = {
  compact: "batch with compact",
  accurate: "batch with accurate",
  int8: "batch with accurate --int8",
  long: "a long recording",
};
export const BYTES_A_PHONE = "bytes read a phone";
export const FRAME_READS = "tensors read that have a row a frame";
