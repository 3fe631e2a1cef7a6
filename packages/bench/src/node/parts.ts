/** The parts of a run, in order. */
import { basename, join, resolve } from "node:path";
import { loadModel } from "@webgop/cli/models/store";
import { once } from "@webgop/core/once";
import { patternOf } from "../kernels/suite.ts";
import type { PeerName } from "../peers/peer.ts";
import { type Emit, reasonOf } from "../result.ts";
import { type Trial, titleOf } from "../trials/trial.ts";
import { type BatchOptions, runBatch, runGrowth } from "./batch.ts";
import { runCold } from "./cold.ts";
import { clipsOf, listCorpus, writeManifest } from "./corpus.ts";
import { commandIn, runRace } from "./race.ts";
import { scratchFolder } from "./scratch.ts";
import { runInNode } from "./trials.ts";

export const KERNEL_PARTS = ["wasm", "webgpu", "chromium-wasm", "chromium-webgpu"] as const;
export const PARTS = [...KERNEL_PARTS, "engine", "cold", "batch", "growth", "race"] as const;
export type Part = (typeof PARTS)[number];

export interface Plan extends Pick<Trial, "filter" | "seconds" | "fullSize" | "autotune"> {
  parts: Part[];
  threads: number[];
  peers: (PeerName | "soundswallower")[];
  model: string;
  corpus?: string;
  audio: number;
  /** Another checkout, for the part "race". */
  against?: string;
}

export interface Step {
  title: string;
  run(emit: Emit): Promise<void>;
}

/** Reads the corpus and the model first, so that a bad one is refused before anything is timed. */
export async function stepsOf(plan: Plan): Promise<Step[]> {
  const { parts, threads, model, corpus, audio, filter, seconds, fullSize, autotune, against } = plan;
  if (against !== undefined) commandIn(against);
  const races = patternOf(parts.join() === "race" ? filter : undefined);
  const folder = scratchFolder();
  const needsCorpus = parts.some((part) => ["engine", "batch", "growth", "race"].includes(part));
  const clips = needsCorpus ? await clipsOf(await listCorpus(corpus), audio, folder) : [];
  // An encoder is fetched now, and never while a clock runs.
  if (needsCorpus || parts.includes("cold")) await loadModel(model);
  const manifest = once(() => writeManifest(join(folder, "engine.jsonl"), clips));
  const job: BatchOptions = {
    model,
    clips,
    audio,
    threads,
    folder,
    soundswallower: plan.peers.includes("soundswallower"),
  };
  const nameOf = (path: string): string => basename(resolve(path));
  const source = corpus === undefined ? "the bundled sample, repeated" : `the start of the corpus "${nameOf(corpus)}"`;

  function jobStep(title: string, run: Step["run"]): Step {
    return {
      title,
      async run(emit) {
        emit({ notes: [`The model was ${nameOf(model)}.`, ...(needsCorpus ? [`The audio was ${source}.`] : [])] });
        await run(emit).catch((error) => emit({ gaps: [{ what: title, reason: reasonOf(error), failed: true }] }));
      },
    };
  }

  const peers = plan.peers.filter((name) => name !== "soundswallower");
  const common = { subject: "kernels", filter, seconds, fullSize, autotune, peers } as const;
  const wasm = threads.map((count): Trial => ({ ...common, backend: "wasm", threads: count }));
  const webgpu: Trial[] = [{ ...common, backend: "webgpu" }];
  const inNode = (trial: Trial): Step => ({ title: titleOf(trial, "Node"), run: (emit) => runInNode(trial, emit) });
  const inChromium = (trial: Trial): Step => ({
    title: titleOf(trial, "Chromium"),
    // Playwright takes a while to load.
    run: async (emit) => (await import("./chromium.ts")).runInChromium({ ...trial, contestedOnly: true }, emit),
  });
  const onEngine = (trial: Trial): Step =>
    jobStep(titleOf({ ...trial, subject: "engine" }, "Node"), async (emit) =>
      runInNode({ ...trial, subject: "engine", model, corpus: await manifest() }, emit),
    );
  const steps: Record<Part, Step[]> = {
    wasm: wasm.map(inNode),
    webgpu: webgpu.map(inNode),
    "chromium-wasm": wasm.slice(-1).map(inChromium),
    "chromium-webgpu": webgpu.map(inChromium),
    engine: [...wasm, ...webgpu].map(onEngine),
    cold: [jobStep("A cold process", (emit) => runCold(job, emit))],
    batch: [jobStep("A corpus", (emit) => runBatch(job, emit))],
    growth: [jobStep("Ten times the corpus", (emit) => runGrowth(job, emit))],
    race: against === undefined ? [] : [jobStep("Against another build", (emit) => runRace(job, against, races, emit))],
  };
  return PARTS.filter((part) => parts.includes(part)).flatMap((part) => steps[part]);
}
