/**
 * Lays a graph's arcs out so that four states advance at once with no gather. A slot holds up to four arcs, one a lane.
 * - Four neighbouring states make a group, whose slots read four neighbouring sources with one load: a chain of states
 *   needs one slot for its self-loops and one for its steps.
 * - A state with many arcs, such as a phone's entry in a phone loop, is a hub. Any four hubs make a group, whose slots
 *   read one source for all the lanes.
 */
import { arcs, states, take, width } from "./graph";
import { at, fill, floatAt, intAt, LOG_ZERO, splat } from "./simd";

/** A state with more arcs is a hub. */
const HUB_ARCS = 8;

/** Four weights, or their exponents; four mantissas; the first source's offset in bytes. */
export const SLOT_BYTES: usize = 48;
export const MANTISSAS: usize = 16;
export const SOURCE: usize = 32;

@unmanaged
export class Plan {
  slots: usize;
  end: usize;
  /** By group: the address where its slots end. Every group has at least one. */
  groupEnds: usize;
  /** The hubs' states, the last repeated to fill its group. Their groups follow the others. */
  hubs: usize;
  hubCount: i32;
}

// @inline
function startSlot(slot: usize, source: i32): void {
  v128.store(slot, splat(LOG_ZERO));
  store<i32>(slot, source * 4, SOURCE);
}

/** `offsets`, `sources` and `weights` list each state's arcs, as in `Graphs`. */
export function makePlan(offsets: usize, sources: usize, weights: usize): Plan {
  const plan = changetype<Plan>(take(8));
  const groupEnds = take(width / 2);
  const hubs = take(width);
  const slots = take((arcs + width / 4) * <i32>(SLOT_BYTES / 4));
  const latestSlot = take(width);
  let hubCount = 0;
  let group = 0;
  let end = slots;

  for (let first = 0; first < states; first += 4) {
    const start = end;
    for (let lane = 0; lane < min(4, states - first); lane++) {
      const firstArc = intAt(offsets, first + lane);
      const endArc = intAt(offsets, first + lane + 1);
      if (endArc - firstArc > HUB_ARCS) {
        store<i32>(at(hubs, hubCount++), first + lane);
        continue;
      }
      for (let arc = firstArc; arc < endArc; arc++) {
        const source = intAt(sources, arc) - lane;
        let slot = start;
        while (slot < end && (load<i32>(slot, SOURCE) !== source * 4 || floatAt(slot, lane) > LOG_ZERO))
          slot += SLOT_BYTES;
        if (slot === end) {
          startSlot(slot, source);
          end += SLOT_BYTES;
        }
        store<f32>(at(slot, lane), floatAt(weights, arc));
      }
    }
    if (end === start) {
      startSlot(end, first);
      end += SLOT_BYTES;
    }
    store<usize>(at(groupEnds, group++), end);
  }

  if (hubCount) fill(latestSlot, width, 0);
  for (; hubCount & 3; hubCount++) store<i32>(at(hubs, hubCount), intAt(hubs, hubCount - 1));
  for (let first = 0; first < hubCount; first += 4) {
    const start = end;
    for (let lane = 0; lane < 4; lane++) {
      const state = intAt(hubs, first + lane);
      if (lane > 0 && state === intAt(hubs, first + lane - 1)) break;
      for (let arc = intAt(offsets, state); arc < intAt(offsets, state + 1); arc++) {
        const source = intAt(sources, arc);
        let slot = load<usize>(at(latestSlot, source));
        if (slot < start || floatAt(slot, lane) > LOG_ZERO) {
          slot = end;
          startSlot(slot, source);
          store<usize>(at(latestSlot, source), slot);
          end += SLOT_BYTES;
        }
        store<f32>(at(slot, lane), floatAt(weights, arc));
      }
    }
    store<usize>(at(groupEnds, group++), end);
  }

  plan.slots = slots;
  plan.end = end;
  plan.groupEnds = groupEnds;
  plan.hubs = hubs;
  plan.hubCount = hubCount;
  return plan;
}

/** Stores each lane at its hub's place. Backwards, so that the empty lanes of a repeated hub are overwritten. */
// @inline
export function scatter(row: usize, hubs: usize, value: v128): void {
  v128.store32_lane(at(row, load<i32>(hubs, 12)), value, 3);
  v128.store32_lane(at(row, load<i32>(hubs, 8)), value, 2);
  v128.store32_lane(at(row, load<i32>(hubs, 4)), value, 1);
  v128.store32_lane(at(row, load<i32>(hubs)), value, 0);
}
