/**
 * y[i, j] = activation(Σₖ a[i, k] · b[k, j] + bias[j]) + residual[i, j], for each of the batches.
 * `a` is m × k, or k × m when transposed. Gathered, a[i, tap · channels + c] stands for a[sources[i · taps + tap], c].
 * A gathered product's batches are groups: in `a`, `y` and the bias they lie side by side, and not one under another.
 * `b` is k × n with rows padded to whole vec4s.
 *
 * A workgroup takes one block of y, and each thread a tile of that block, which it keeps in registers. For four steps of
 * k at a time, a thread loads vec4 fragments of both operands and adds their product to the tile. Neighbouring threads
 * take neighbouring vec4s of b and y, and neighbouring rows of a, so loads coalesce and spread over the banks of
 * workgroup memory. Whatever the tile, each result is summed by one thread in the order of k.
 */
import { unroll } from "../device/shader.ts";
import type { MatmulTile } from "../device/tuning.ts";

export interface MatmulVariant {
  tile: MatmulTile;
  layout: "plain" | "transposed" | "gathered";
  /** Whether the stored rows of `a`, and of `y`, are whole vec4s. */
  alignedA: boolean;
  alignedY: boolean;
  /** Whether the operands are f16, which halves what is loaded and staged. Sums stay f32: in f16 they would keep two digits. */
  half?: boolean;
}

/**
 * WGSL leaves open what a value beyond f16's range turns into, hence the clamp. A compiler may drop a plain conversion
 * that is undone at once, and a tile that is not staged would then give other results than one that is.
 */
export function operandSource(half = false): string {
  return /* wgsl */ `
alias Operand = ${half ? "vec4h" : "vec4f"};
fn narrow(x: vec4f) -> Operand { return ${half ? "vec4h(quantizeToF16(clamp(x, vec4(-65504.0), vec4(65504.0))))" : "x"}; }`;
}

/** `locate` holds the work that all the rows share, which here is a division. */
function gatheringLoader(aligned: boolean): string {
  const [index, steps] = aligned ? ["i32", "col"] : ["vec4i", "col + vec4(0, 1, 2, 3)"];
  const fetch = aligned
    ? "a[(max(source, 0) * p.aCols + group + place.channel) >> 2]"
    : `vec4f(${unroll(4, (i) => `a[max(source[${i}], 0) * p.aCols + group + place.channel[${i}]],`)})`;
  const source = aligned
    ? "sources[first + place.tap]"
    : `vec4(${unroll(4, (i) => `sources[first + place.tap[${i}]],`)})`;
  return /* wgsl */ `
struct Place { tap: ${index}, channel: ${index}, within: ${aligned ? "bool" : "vec4<bool>"} }
fn locate(col: i32) -> Place {
  let k = min(${steps}, ${index}(p.k - ${aligned ? 4 : 1}));
  let tap = k / p.channels;
  return Place(tap, k - tap * p.channels, ${steps} < ${index}(p.kEnd));
}
fn loadA(batch: i32, row: i32, place: Place) -> Operand {
  let first = min(row, p.m - 1) * p.taps;
  let source = ${source};
  let group = batch * p.channels;
  return narrow(select(vec4f(), ${fetch}, place.within & (source >= ${index}())));
}`;
}

function storedLoader(aligned: boolean, transposed: boolean): string {
  const [rows, cols] = transposed ? ["p.k", "p.m"] : ["p.m", "p.k"];
  const fetch = aligned
    ? `a[(start + min(col, ${cols} - 4)) >> 2]`
    : `vec4f(${unroll(4, (i) => `a[start + min(col + ${i}, ${cols} - 1)],`)})`;
  const withinK = transposed ? "row < p.kEnd" : aligned ? "col < p.kEnd" : "col + vec4(0, 1, 2, 3) < vec4(p.kEnd)";
  return /* wgsl */ `
fn locate(col: i32) -> i32 { return col; }
fn loadA(batch: i32, row: i32, col: i32) -> Operand {
  let start = (batch * ${rows} + min(row, ${rows} - 1)) * ${cols};
  return narrow(select(vec4f(), ${fetch}, ${withinK}));
}`;
}

/**
 * Each load gives four values of a row, and never branches. Past the end of k, `a` reads as zero and `b` repeats its
 * last row. Past the end of m or n they read something in bounds, which only reaches results that are never stored.
 */
function loaders({ layout, alignedA, half }: MatmulVariant): string {
  return /* wgsl */ `${operandSource(half)}
${layout === "gathered" ? gatheringLoader(alignedA) : storedLoader(alignedA, layout === "transposed")}
fn loadB(batch: i32, row: i32, quad: i32) -> Operand {
  return b[(batch * p.k + min(row, p.k - 1)) * p.quads + min(quad, p.quads - 1)];
}`;
}

/**
 * x · Φ(x) = max(x, 0) - |x| · erfc(|x| / √2) / 2, with erfc to 1.5e-7 by Abramowitz and Stegun's 7.1.26. From |x| = 10 on,
 * the second term is under 1e-22, and is held there so that the square cannot overflow.
 */
function geluSource(type: string): string {
  return /* wgsl */ `
fn gelu(x: ${type}) -> ${type} {
  let size = min(abs(x), ${type}(10.0));
  let t = 1.0 / (1.0 + ${0.3275911 * Math.SQRT1_2} * size);
  let series = t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
  return max(x, ${type}()) - 0.5 * size * series * exp(-0.5 * size * size);
}`;
}

/** A long k takes several dispatches. Each adds to what the one before left, and the last applies the rest. */
function storer({ layout, alignedY }: MatmulVariant): string {
  const [type, width] = alignedY ? ["vec4f", "p.quads"] : ["f32", "p.n"];
  const grouped = layout === "gathered";
  const finish = (sum: string): string => /* wgsl */ `
    var value = ${sum};
    let at = (${grouped ? "row * p.batches + batch" : "batch * p.m + row"}) * ${width} + column;
    if (p.kStart > 0) { value += y[at]; }
    if (p.hasBias != 0) { value += bias[${grouped ? `batch * ${width} + ` : ""}column]; }
    if (p.hasRelu != 0) { value = max(value, ${type}()); }
    if (p.hasGelu != 0) { value = gelu(value); }
    if (p.hasResidual != 0) { value += residual[at]; }
    y[at] = value;`;
  const store = alignedY
    ? `let column = quad; ${finish("sums")}`
    : `for (var column = 4 * quad; column < min(4 * quad + 4, p.n); column++) { ${finish("sums[column & 3]")} }`;
  return /* wgsl */ `${geluSource(type)}
fn store(batch: i32, row: i32, quad: i32, sums: vec4f) { if (row < p.m && quad < p.quads) { ${store} } }`;
}

/** The block of each operand that is staged at once, in rows of vec4s. */
function stagedShapes({ tile, layout }: MatmulVariant): Record<"a" | "b", { rows: number; quads: number }> {
  const blockRows = tile.threadsY * tile.rows;
  return {
    a:
      layout === "transposed" ? { rows: tile.depth, quads: blockRows / 4 } : { rows: blockRows, quads: tile.depth / 4 },
    b: { rows: tile.depth, quads: (tile.threadsX * tile.cols) / 4 },
  };
}

export function matmulDeclarations(variant: MatmulVariant): string {
  const { a, b } = stagedShapes(variant);
  const staged = /* wgsl */ `
var<workgroup> stagedA: array<Operand, ${a.rows * a.quads}>;
var<workgroup> stagedB: array<Operand, ${b.rows * b.quads}>;`;
  return [loaders(variant), storer(variant), variant.tile.depth > 0 ? staged : ""].join("\n");
}

/** Where in the block a thread's row `i` lies. Threads take turns, unless a vec4 of `a` holds four rows. */
function rowInBlock({ tile, layout }: MatmulVariant, i: number | string): string {
  return layout === "transposed" ? `(threadRow * ${tile.rows} + ${i})` : `(threadRow + ${i} * ${tile.threadsY})`;
}

/** Adds steps k .. k + 3 to the tile. With staging, k counts from the staged block's start. */
function fourSteps(variant: MatmulVariant): string {
  const { tile } = variant;
  const { a, b } = stagedShapes(variant);
  const transposed = variant.layout === "transposed";
  const staged = tile.depth > 0;
  const quads = tile.cols / 4;
  const row = (i: number): string => rowInBlock(variant, i);
  const alongK = (i: number): string =>
    staged ? `stagedA[${row(i)} * ${a.quads} + (k >> 2)]` : `loadA(batch, blockRow + ${row(i)}, place)`;
  const alongM = (step: number, i: number): string =>
    staged
      ? `stagedA[(k + ${step}) * ${a.quads} + (${row(i)} >> 2)]`
      : `loadA(batch, k + ${step}, blockRow + ${row(i)})`;
  const fromB = (step: number, q: number): string =>
    staged
      ? `stagedB[(k + ${step}) * ${b.quads} + tileQuad + ${q * tile.threadsX}]`
      : `loadB(batch, k + ${step}, blockQuad + tileQuad + ${q * tile.threadsX})`;
  const fragmentA = (i: number): string => {
    if (!transposed) return `let a${i} = vec4f(${alongK(i)});`;
    return i % 4 === 0 ? unroll(4, (step) => `let a${i + step} = vec4f(${alongM(step, i)});`) : "";
  };
  const elementA = (i: number, step: number): string =>
    transposed ? `a${i - (i % 4) + step}[${i % 4}]` : `a${i}[${step}]`;
  // Written as fma, the order is not the compiler's to change.
  const update = (i: number, q: number): string =>
    unroll(4, (step) => `sum${i}_${q} = fma(vec4(${elementA(i, step)}), b${step}_${q}, sum${i}_${q});`);
  return [
    staged || transposed ? "" : "let place = locate(k);",
    unroll(4, (step) => unroll(quads, (q) => `let b${step}_${q} = vec4f(${fromB(step, q)});`)),
    unroll(tile.rows, (i) => `${fragmentA(i)}\n${unroll(quads, (q) => update(i, q))}`),
  ].join("\n");
}

/**
 * Each turn starts the loads of one block into registers, multiplies the block before while they are under way, and
 * then stages them. So the first turn has nothing to multiply.
 */
function stagedLoop(variant: MatmulVariant): string {
  const { depth, threadsX, threadsY } = variant.tile;
  const lanes = threadsX * threadsY;
  const { a, b } = stagedShapes(variant);
  const [rowA, colA] = variant.layout === "transposed" ? ["kBlock", "blockRow"] : ["blockRow", "kBlock"];
  const operands = [
    { name: "A", ...a, load: `loadA(batch, ${rowA} + i / ${a.quads}, locate(${colA} + 4 * (i % ${a.quads})))` },
    { name: "B", ...b, load: `loadB(batch, kBlock + i / ${b.quads}, blockQuad + i % ${b.quads})` },
  ];
  const shares = operands.flatMap(({ name, rows, quads, load }) =>
    Array.from({ length: Math.ceil((rows * quads) / lanes) }, (_, share) => {
      const [next, i] = [`next${name}${share}`, `lane + ${share * lanes}`];
      const stage = `staged${name}[${i}] = ${next};`;
      return {
        fetch: `var ${next}: Operand; { let i = ${i}; ${next} = ${load}; }`,
        stage: (share + 1) * lanes <= rows * quads ? stage : `if (${i} < ${rows * quads}) { ${stage} }`,
      };
    }),
  );
  return /* wgsl */ `
  for (var kBlock = p.kStart; ; kBlock += ${depth}) {
    ${shares.map(({ fetch }) => fetch).join("\n")}
    if (kBlock > p.kStart) { for (var k = 0; k < ${depth}; k += 4) { ${fourSteps(variant)} } }
    if (kBlock >= p.kEnd) { break; }
    sync();
    ${shares.map(({ stage }) => stage).join("\n")}
    sync();
  }`;
}

/** A larger tile, which only a software adapter takes, is stored by a loop: unrolled, it takes seconds to compile. */
const MOST_UNROLLED_STORES = 64;

export function matmulBody(variant: MatmulVariant): string {
  const { threadsX, threadsY, rows, cols, depth } = variant.tile;
  const overTile = (line: (i: number, q: number) => string): string =>
    unroll(rows, (i) => unroll(cols / 4, (q) => line(i, q)));
  const store = (i: number | string, q: number | string, sums: string): string =>
    `store(batch, blockRow + ${rowInBlock(variant, i)}, blockQuad + tileQuad + ${q} * ${threadsX}, ${sums});`;
  const storeTile =
    rows * cols <= MOST_UNROLLED_STORES
      ? overTile((i, q) => store(i, q, `sum${i}_${q}`))
      : `var sums = array(${overTile((i, q) => `sum${i}_${q},`)});
         for (var i = 0; i < ${(rows * cols) / 4}; i++) { ${store(`i / ${cols / 4}`, `i % ${cols / 4}`, "sums[i]")} }`;
  return /* wgsl */ `
  let batch = item / (p.blocksDown * p.blocksAcross);
  let blockRow = (item / p.blocksAcross) % p.blocksDown * ${threadsY * rows};
  let blockQuad = item % p.blocksAcross * ${(threadsX * cols) / 4};
  let threadRow = ${threadsY === 1 ? "0" : `lane / ${threadsX}`};
  let tileQuad = lane % ${threadsX};
  ${overTile((i, q) => `var sum${i}_${q} = vec4f();`)}
  ${depth > 0 ? stagedLoop(variant) : `for (var k = p.kStart; k < p.kEnd; k += 4) { ${fourSteps(variant)} }`}
  ${storeTile}`;
}
