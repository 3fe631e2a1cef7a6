// What a lane and its thread say to each other. Errands may overlap, so each has a serial number.
import type { LivePiece } from "@webgop/core/live/follower";
import type { Failure } from "@webgop/core/result/result";
import type { Job } from "./scoring.ts";

/** The serial number under which a thread says that it is ready, or why it cannot be. */
export const STARTED = 0;

export type Errand = { kind: "jobs"; jobs: Job[]; slice?: number } | { kind: "live"; piece: LivePiece };

export type Request = { serial: number } & (Errand | { kind: "cancel" });

export type Reply = { serial: number } & ({ value: unknown } | { error: Failure["error"] } | { share: number });
