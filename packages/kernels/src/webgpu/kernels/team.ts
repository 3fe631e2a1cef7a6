/**
 * Reductions over the elements `start .. end - 1` by a team of threads, in an order that does not depend on the team.
 * Element `start + j` goes to chain `j % chains`, and each chain is summed in order. Then the second half of the chains
 * is added to the first, again and again. Lane l has the chains l, l + LANES, …, so the first halvings are its own and
 * the last are across lanes. `subgroupAdd` is not used, since its order is the driver's.
 */
import { type Launch, unroll } from "../device/shader.ts";
import type { Tuning } from "../device/tuning.ts";

/** Up to this length, a team's exchanges cost more than one thread takes for the whole row. */
const SHORT_ROW = 32;

type Combine = (a: string, b: string) => string;
const PLUS: Combine = (a, b) => `(${a} + ${b})`;
const MAX: Combine = (a, b) => `max(${a}, ${b})`;

function byHalves(combine: Combine, count: number, term: (index: number) => string): string {
  const half = count / 2;
  return count === 1 ? term(0) : byHalves(combine, half, (i) => combine(term(i), term(i + half)));
}

/** Writes WGSL. In a `term` or a `statement`, `i` is the element's index. Every lane gets each result. */
export interface Team {
  /** The parts of a launch that the team decides. */
  launch(name: string): Pick<Launch, "name" | "lanes" | "teams" | "subgroups" | "declarations">;
  /** Runs the statement on the lane's share of the elements. */
  each(statement: string): string;
  max(result: string, term: string): string;
  sum(result: string, term: string): string;
}

/** For runs of about `length` values, read as elements of `type`: f32 or vec4f. */
export function teamFor(tuning: Tuning, length: number, type: string): Team {
  const short = length <= SHORT_ROW;
  const { lanes, subgroups } = short ? { lanes: 1, subgroups: false } : tuning.rowTeam;
  const chains = short ? 1 : tuning.rowChains;

  const acrossLanes = (name: string, combine: Combine): string => {
    const shuffles = unroll(Math.log2(lanes), (step) => {
      return `value = ${combine("value", `subgroupShuffleXor(value, ${lanes >> (step + 1)}u)`)};`;
    });
    // Each lane reads all its team's values, which takes two barriers where a tree takes one for each level.
    const shared = /* wgsl */ `
      sync();
      partials[team * LANES + lane] = value;
      sync();
      value = ${byHalves(combine, lanes, (l) => `partials[team * LANES + ${l}]`)};`;
    const exchange = subgroups || lanes === 1 ? shuffles : shared;
    return `fn ${name}(team: i32, lane: i32, own: f32) -> f32 { var value = own; ${exchange} return value; }`;
  };
  const scalar = (combine: Combine, element: string): string =>
    type === "f32" ? element : byHalves(combine, 4, (component) => `${element}[${component}]`);
  const each = (statement: string): string => `for (var i = start + lane; i < end; i += LANES) { ${statement} }`;

  return {
    launch: (name) => ({
      name: `${name}-${type}-${chains}`,
      lanes,
      teams: tuning.threads / lanes,
      subgroups,
      declarations: () => /* wgsl */ `
        var<workgroup> partials: array<f32, ${tuning.threads}>;
        ${acrossLanes("teamSum", PLUS)}
        ${acrossLanes("teamMax", MAX)}`,
    }),
    each,
    max: (result, term) => /* wgsl */ `
      var ${result}0 = ${type}(-3e38);
      ${each(`${result}0 = max(${result}0, ${term});`)}
      let ${result} = teamMax(team, lane, ${scalar(MAX, `${result}0`)});`,
    sum: (result, term) => /* wgsl */ `
      ${unroll(chains / lanes, (c) => `var ${result}${c} = ${type}();`)}
      for (var first = start + lane; first < end; first += ${chains}) {
        ${unroll(chains / lanes, (c) => `{ let i = first + ${c * lanes}; if (i < end) { ${result}${c} += ${term}; } }`)}
      }
      let ${result} = teamSum(team, lane, ${byHalves(PLUS, chains / lanes, (c) => scalar(PLUS, `${result}${c}`))});`,
  };
}
