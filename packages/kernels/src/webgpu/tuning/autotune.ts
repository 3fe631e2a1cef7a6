/** Chooses among the candidates by timing them on the user's adapter, and remembers the choice. */
import type { Tensor } from "@webgop/core/compute/backend";
import type { ChoiceStore, WaitListener } from "../device/adapter.ts";
import { Device } from "../device/device.ts";
import { hashOf } from "../device/shader.ts";
import type { Choice, Tuning } from "../device/tuning.ts";
import { matmulBody, matmulDeclarations } from "../kernels/matmul-shader.ts";
import { createScope } from "../kernels/scope.ts";
import { teamFor } from "../kernels/team.ts";
import type { Candidates } from "./candidates.ts";
import { type Entrant, race, type Winner } from "./race.ts";
import { LAYER, MATMUL_TRIAL, ROW_TRIAL, type Trial } from "./trials.ts";

export interface Autotune {
  gpu: GPUDevice;
  onWait?: WaitListener;
  /** Tells the adapter and its driver from any other. */
  identity: string;
  tuning: Tuning;
  candidates: Candidates;
  store?: ChoiceStore;
  /** Whether to measure even if a choice is stored. */
  fresh: boolean;
  seconds: number;
}

const VERSION = 1;

/** `tile` and `rowTeam` are places among the candidates. */
interface StoredChoice {
  version: typeof VERSION;
  key: string;
  tile: number;
  rowTeam: number;
  matmulWork: number;
}

const UNIT_ROWS = 128;
/** A larger size repeats a batch of this many units, which is 4,096 rows. */
const BATCH_UNITS = 32;
/** Of the time. There are fewer of them, and they compile faster. */
const ROW_TEAMS_SHARE = 0.3;
/** A fortieth of what Windows allows, which leaves room for a GPU that slows down on battery. */
const DISPATCH_MILLISECONDS = 50;
const MOST_MATMUL_WORK = 2 ** 36;

/** Changes with the candidates and with their WGSL, so that a choice never outlives what was measured. */
function shaderGeneration({ tuning, candidates }: Autotune): string {
  const products = candidates.tiles.map((tile) => {
    const variant = { tile, layout: "plain" as const, alignedA: true, alignedY: true };
    return matmulDeclarations(variant) + matmulBody(variant);
  });
  const rows = candidates.rowTeams.map((rowTeam) => {
    const team = teamFor({ ...tuning, rowTeam }, LAYER.k, "vec4f");
    return team.launch("").declarations?.() + team.sum("sum", "x[i]");
  });
  return hashOf([...products, ...rows]);
}

/** Each design gets a `Device` of its own, so that one that does not compile harms no other. */
async function raceDesigns(
  { gpu, onWait, tuning }: Autotune,
  trial: Trial,
  designs: Partial<Choice>[],
  deadline: number,
): Promise<Winner> {
  const closers: (() => Promise<void>)[] = [];
  const entrants = designs.map((design): Entrant => {
    let scope: ReturnType<typeof createScope>;
    let prepared: { rows: number; record(): Tensor[] } | undefined;
    return {
      async answer() {
        const device = new Device(gpu, { ...tuning, ...design }, onWait);
        scope = createScope(device);
        closers.push(() => {
          scope.release();
          return device.close();
        });
        return scope.read(...trial.solve(scope));
      },
      async run(size) {
        const rows = UNIT_ROWS * Math.min(size, BATCH_UNITS);
        if (prepared?.rows !== rows) {
          scope.release();
          prepared = { rows, record: trial.prepare(scope, rows) };
        }
        for (let done = 0; done < size; done += BATCH_UNITS) scope.free(...prepared.record());
        return scope.read();
      },
    };
  });
  try {
    return await race({ entrants, isRight: trial.isRight, now: () => performance.now(), deadline });
  } finally {
    for (const close of closers) await close();
  }
}

async function measure(request: Autotune, key: string): Promise<StoredChoice> {
  const { candidates, tuning, seconds } = request;
  const start = performance.now();
  const rowTeams = candidates.rowTeams.map((rowTeam) => ({ rowTeam }));
  const rowTeam = await raceDesigns(request, ROW_TRIAL, rowTeams, start + 1000 * seconds * ROW_TEAMS_SHARE);
  const tiles = candidates.tiles.map((tile) => ({ tile }));
  const tile = await raceDesigns(request, MATMUL_TRIAL, tiles, start + 1000 * seconds);
  const affordable = tile.unitsPerMillisecond * DISPATCH_MILLISECONDS * UNIT_ROWS * LAYER.k * LAYER.n;
  const matmulWork = Math.max(tuning.matmulWork, Math.min(MOST_MATMUL_WORK, Math.floor(affordable)));
  return { version: VERSION, key, tile: tile.index, rowTeam: rowTeam.index, matmulWork };
}

function designsOf({ tile, rowTeam, matmulWork }: StoredChoice, { tiles, rowTeams }: Candidates): Choice {
  return { tile: tiles[tile], rowTeam: rowTeams[rowTeam], matmulWork };
}

/** Undefined unless `value` is a whole and sound record for this key. */
function choiceFrom(value: unknown, key: string, { candidates, tuning }: Autotune): Choice | undefined {
  const stored = Object(value) as StoredChoice;
  const { matmulWork } = stored;
  if (stored.version !== VERSION || stored.key !== key) return undefined;
  if (![stored.tile, stored.rowTeam, matmulWork].every(Number.isInteger)) return undefined;
  const choice = designsOf(stored, candidates);
  const sound = choice.tile && choice.rowTeam && matmulWork >= tuning.matmulWork && matmulWork <= MOST_MATMUL_WORK;
  return sound ? choice : undefined;
}

/** Rejects if a default design fails or is wrong. A store that fails only costs the time to measure again. */
export async function autotune(request: Autotune): Promise<{ choice: Choice; source: "measured" | "remembered" }> {
  const { store, fresh, identity } = request;
  const key = `${identity}, shaders ${shaderGeneration(request)}`;
  const remembered = !fresh && choiceFrom(await store?.get(key).catch(() => undefined), key, request);
  if (remembered) return { choice: remembered, source: "remembered" };
  const measured = await measure(request, key);
  await store?.set(key, measured).catch(() => undefined);
  return { choice: designsOf(measured, request.candidates), source: "measured" };
}
