import { round } from "../math/numeric.ts";
import type { MethodParts } from "./parts.ts";

interface Likelihoods {
  expected: number;
  best: number;
}

/** What these methods read and write of a result. */
interface Normed {
  speaker?: string;
  words: { phones: NormedPhone[] }[];
}

interface NormedPhone {
  phone: string;
  gop: Record<string, number>;
  likelihoods?: Likelihoods;
}

interface Case {
  /** Which likelihood the mean and deviation are taken of, and over which segments. */
  of: keyof Likelihoods;
  over(segment: Likelihoods): boolean;
  signed?: boolean;
}

/** SAMPLE 2.3: |x - μ| / σ with x = L(p) / T, and μ and σ the speaker's own for that phone. */
const CASES = new Map<string, Case>([
  ["norm-1a", { of: "expected", over: ({ expected, best }) => expected === best }],
  ["norm-1b", { of: "expected", over: () => true }],
  ["norm-1c", { of: "expected", over: ({ expected, best }) => expected !== best }],
  ["norm-2a", { of: "best", over: () => true }],
  ["norm-2b", { of: "best", over: () => true, signed: true }],
]);

export const SPEAKER_METHODS: readonly string[] = [...CASES.keys()];

export function isSpeakerMethod(name: string): boolean {
  return CASES.has(name);
}

/** Welford's running mean and variance. */
export class Moments {
  mean = 0;
  count = 0;
  private squares = 0;

  add(value: number): void {
    const before = value - this.mean;
    this.mean += before / ++this.count;
    this.squares += before * (value - this.mean);
  }

  /** 1 where the values do not spread, as with a single one. */
  get deviation(): number {
    return this.squares > 0 ? Math.sqrt(this.squares / this.count) : 1;
  }
}

/** Takes all of a speaker's results in one pass, and normalises them in a second. A result with no speaker stands alone. */
export class SpeakerNorms {
  private readonly speakers = new Map<string, Map<string, Moments>>();

  constructor(private readonly model: MethodParts) {}

  add(result: Normed): void {
    if (result.speaker === undefined) return;
    const moments = this.speakers.get(result.speaker) ?? new Map<string, Moments>();
    this.speakers.set(result.speaker, moments);
    accumulate(moments, result);
  }

  apply<R extends Normed>(result: R, methods: readonly string[]): R {
    const known = result.speaker === undefined ? undefined : this.speakers.get(result.speaker);
    const moments = known ?? accumulate(new Map(), result);
    const normalised = (phone: NormedPhone): NormedPhone => {
      if (!phone.likelihoods) return phone;
      const gop = { ...phone.gop };
      for (const [name, { of, signed }] of CASES) {
        if (!methods.includes(name)) continue;
        const { mean, deviation } = moments.get(`${name} ${phone.phone}`) ?? this.native(of, phone.phone);
        const z = (phone.likelihoods.expected - mean) / deviation;
        gop[name] = round(signed ? z : Math.abs(z), 4);
      }
      return { ...phone, gop };
    };
    return { ...result, words: result.words.map((word) => ({ ...word, phones: word.phones.map(normalised) })) };
  }

  private native(of: keyof Likelihoods, symbol: string): { mean: number; deviation: number } {
    const p = this.model.phones.findIndex((phone) => phone.symbol === symbol);
    const moments = this.model.nativeMoments?.[of];
    return { mean: moments?.mean[p] ?? 0, deviation: moments?.deviation[p] || 1 };
  }
}

function accumulate(moments: Map<string, Moments>, result: Normed): Map<string, Moments> {
  for (const { phone, likelihoods } of result.words.flatMap((word) => word.phones)) {
    if (!likelihoods) continue;
    for (const [name, { of, over }] of CASES) {
      if (!over(likelihoods)) continue;
      const key = `${name} ${phone}`;
      const entry = moments.get(key) ?? new Moments();
      moments.set(key, entry);
      entry.add(likelihoods[of]);
    }
  }
  return moments;
}
