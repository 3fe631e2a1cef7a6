/** One n-gram of a back-off model. Node 0 is the empty history. */
export interface NgramNode {
  symbol: number;
  /** P(symbol | the path to its parent). */
  probability: number;
  /** The weight of the shorter history, for symbols that are not among the children. */
  backoff: number;
  children: NgramNode[];
}

/** Every n-gram that occurs, shorter ones first. */
interface Counts {
  size: number;
  symbol: Int32Array;
  count: Int32Array;
  /** The n-gram less its last symbol, and less its first. */
  prefix: Int32Array;
  suffix: Int32Array;
}

const DISCOUNT = 0.85;

/**
 * An interpolated Kneser-Ney model of about `size` n-grams. Symbol 0 starts and ends each sequence, and must stand
 * nowhere else.
 */
export function trainNgram(sequences: number[][], order: number, size: number): NgramNode {
  const counts = countNgrams(sequences, order);
  const kept = mostUseful(counts, size);
  // Kneser-Ney counts an n-gram once for each longer one that ends in it. One that was pruned no longer speaks for its
  // occurrences, so they all fall to the shorter one (Siivola, Hirsimäki and Virpioja's revised pruning).
  const adjusted = counts.count.slice();
  for (let n = 1; n < counts.size; n++) if (kept[n]) adjusted[counts.suffix[n]] -= counts.count[n] - 1;
  const { probability, backoff } = interpolate(counts, adjusted, kept);
  const nodes = new Map<number, NgramNode>();
  for (let n = 0; n < counts.size; n++) {
    if (!kept[n]) continue;
    const node = { symbol: counts.symbol[n], probability: probability[n], backoff: backoff[n], children: [] };
    nodes.get(counts.prefix[n])?.children.push(node);
    nodes.set(n, node);
  }
  return nodes.get(0) as NgramNode;
}

function countNgrams(sequences: number[][], order: number): Counts {
  const text = Int32Array.from([0, ...sequences.flatMap((sequence) => [...sequence, 0])]);
  const column = (): Int32Array => new Int32Array(text.length * order + 1);
  const counts: Counts = { size: 1, symbol: column(), count: column(), prefix: column(), suffix: column() };
  const bits = 33 - Math.clz32(text.length);
  /** The n-gram of the last order that ends at each place, or -1. */
  let shorter = new Int32Array(text.length);
  for (let n = 1; n <= order; n++) {
    const table = new Int32Array(1 << bits);
    const ending = new Int32Array(text.length).fill(-1);
    for (let at = n - 1; at < text.length; at++) {
      const prefix = n === 1 ? 0 : shorter[at - 1];
      if (prefix < 0 || (n > 2 && text[at - 1] === 0)) continue;
      let slot = Math.imul(Math.imul(prefix, 4099) + text[at], 0x9e3779b1) >>> (32 - bits);
      while (table[slot] && (counts.prefix[table[slot]] !== prefix || counts.symbol[table[slot]] !== text[at])) {
        slot = (slot + 1) % table.length;
      }
      if (!table[slot]) {
        counts.prefix[counts.size] = prefix;
        counts.suffix[counts.size] = shorter[at];
        counts.symbol[counts.size] = text[at];
        table[slot] = counts.size++;
      }
      ending[at] = table[slot];
      counts.count[table[slot]]++;
    }
    shorter = ending;
  }
  return counts;
}

/** The n-grams that add most to the likelihood of the text, with every shorter one that they hold. */
function mostUseful(counts: Counts, size: number): Uint8Array {
  const { probability } = interpolate(counts, counts.count, new Uint8Array(counts.size).fill(1));
  const gain = new Float32Array(counts.size);
  for (let n = counts.size - 1; n > 0; n--) {
    const [prefix, suffix] = [counts.prefix[n], counts.suffix[n]];
    const own = prefix === 0 ? Infinity : (counts.count[n] - DISCOUNT) * Math.log(probability[n] / probability[suffix]);
    gain[n] = Math.max(gain[n], own);
    gain[prefix] = Math.max(gain[prefix], gain[n]);
    gain[suffix] = Math.max(gain[suffix], gain[n]);
  }
  const threshold = gain.toSorted()[Math.max(0, counts.size - size)];
  return Uint8Array.from(gain.map((value) => (value >= threshold ? 1 : 0)));
}

/** P(w | h) = (count(hw) - DISCOUNT) / count(h·) + backoff(h) P(w | h less its first symbol). */
function interpolate(
  { size, prefix, suffix }: Counts,
  count: Int32Array,
  kept: Uint8Array,
): { probability: Float32Array; backoff: Float32Array } {
  const total = new Float32Array(size);
  const backoff = new Float32Array(size);
  for (let n = 1; n < size; n++) {
    total[prefix[n]] += count[n];
    backoff[prefix[n]] += kept[n] ? DISCOUNT : count[n];
  }
  const probability = new Float32Array(size);
  for (let n = 0; n < size; n++) {
    backoff[n] = total[n] > 0 ? backoff[n] / total[n] : 1;
    if (n === 0 || !kept[n]) continue;
    const history = prefix[n];
    if (history === 0) probability[n] = count[n] / total[0];
    else probability[n] = (count[n] - DISCOUNT) / total[history] + backoff[history] * probability[suffix[n]];
  }
  return { probability, backoff };
}
