import { MOST_RIVAL_STATES, type Substitutions } from "@webgop/core/compute/backend";
import { checkSubstitutions } from "../../shapes.ts";
import type { Arena, GpuTensor } from "../device/arena.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import { type GpuGraphs, GRAPH_SOURCE } from "./graphs.ts";

/**
 * windows × rivals, one thread each, with no barrier: Viterbi over the three graphs in a row, whose states' scores stay
 * in the thread. A graph is entered from the exit of the one before it, as that stood a frame earlier.
 */
export function substitute(arena: Arena, scores: GpuTensor, graphs: GpuGraphs, windows: Substitutions): GpuTensor {
  const { device } = arena;
  const { starts, ends, before, after, rivals, count } = windows;
  const longest = checkSubstitutions(scores, graphs.sizes, windows);
  const y = arena.allocate(starts.length, count);
  const table = new Int32Array(4 * starts.length).map((_, i) => [starts, ends, before, after][i & 3][i >> 2]);
  device.launch({
    name: "substitute",
    inputs: {
      scores,
      graph: graphs.forward,
      stateOffsets: device.argument(graphs.stateOffsets),
      windows: device.argument(table),
      rivals: device.argument(rivals),
    },
    outputs: { y },
    integers: { cols: scores.cols, count },
    items: rivals.length,
    work: 60 * (1 + longest) * MEMORY_WORK,
    declarations: () => `${GRAPH_SOURCE}\nconst STATES = ${MOST_RIVAL_STATES};`,
    body: /* wgsl */ `
      let at = 4 * (item / p.count);
      var parts = array(windows[at + 2], rivals[item], windows[at + 3]);
      var previous: array<f32, 3 * STATES>;
      var current: array<f32, STATES>;
      for (var s = 0; s < 3 * STATES; s++) { previous[s] = LOG_ZERO; }
      var exits = array(LOG_ZERO, LOG_ZERO, LOG_ZERO);
      var total = LOG_ZERO;
      for (var t = windows[at]; t < windows[at + 1]; t++) {
        var entry = select(LOG_ZERO, 0.0, t == windows[at]);
        for (var part = 0; part < 3; part++) {
          if (parts[part] < 0) { continue; }
          let first = stateOffsets[parts[part]];
          let states = stateOffsets[parts[part] + 1] - first;
          total = LOG_ZERO;
          for (var s = 0; s < states; s++) {
            var best = entry + weightField(first + s, INITIAL);
            for (var arc = field(first + s, FIRST_ARC); arc < field(first + s, END_ARC); arc += 2) {
              best = max(best, previous[part * STATES + graph[arc]] + arcWeight(arc));
            }
            current[s] = max(LOG_ZERO, best + scores[t * p.cols + field(first + s, PDF)]);
            total = max(total, current[s] + weightField(first + s, FINAL));
          }
          for (var s = 0; s < states; s++) { previous[part * STATES + s] = current[s]; }
          entry = exits[part];
          exits[part] = total;
        }
      }
      y[item] = total;`,
  });
  return y;
}
