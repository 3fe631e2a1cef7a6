import type { Random } from "../math/random.ts";

const SCALES = [
  [0, 2, 4, 5, 7, 9, 11],
  [0, 2, 3, 5, 7, 8, 10],
  [0, 2, 4, 7, 9],
];
const TABLE = 1024;

/** One period of a random timbre, with no harmonic above half the sample rate at `highest` cycles a sample. */
function waveTable(highest: number, random: Random): Float32Array {
  const table = new Float32Array(TABLE);
  const harmonics = Math.max(1, Math.min(1 + random.integer(24), Math.floor(0.5 / highest)));
  const fall = random.uniform(0.5, 2);
  for (let k = 1; k <= harmonics; k++) {
    const size = random.uniform(0.1, 1) / k ** fall;
    for (let i = 0; i < TABLE; i++) table[i] += size * Math.sin((2 * Math.PI * k * i) / TABLE);
  }
  return table;
}

/** A tune on a few plucked or held instruments, at times with a drum. No openly licensed corpus at hand has music. */
export function synthesiseMusic(seconds: number, sampleRate: number, random: Random): Float32Array {
  const samples = new Float32Array(Math.round(seconds * sampleRate));
  const scale = random.choose(SCALES);
  const beat = Math.round(random.uniform(0.1, 0.4) * sampleRate);
  const key = random.uniform(65, 130) / sampleRate;
  for (let voices = 1 + random.integer(4); voices > 0; voices--) {
    const lowest = key * 2 ** random.integer(4);
    const table = waveTable(2 * lowest, random);
    const length = beat * random.choose([1, 1, 2, 4]);
    const attack = random.uniform(0.002, 0.05) * sampleRate;
    const decay = Math.exp(-random.choose([0, 2, 6, 15]) / sampleRate);
    const vibrato = random.chance(0.3) ? random.uniform(0, 0.015) : 0;
    const loudness = random.uniform(0.03, 0.15);
    for (let start = 0; start < samples.length; start += length) {
      const step = TABLE * lowest * 2 ** (random.choose(scale) / 12);
      const end = Math.min(samples.length, start + length);
      for (let i = start, phase = 0, level = loudness; i < end; i++, level *= decay) {
        phase += vibrato ? step * (1 + vibrato * Math.sin((35 * i) / sampleRate)) : step;
        samples[i] += level * Math.min(1, (i - start) / attack, (end - i) / 80) * table[Math.floor(phase) % TABLE];
      }
    }
  }
  if (!random.chance(0.4)) return samples;
  const [loudness, dullness, ring] = [random.uniform(0.02, 0.2), random.uniform(0, 0.95), random.uniform(200, 1500)];
  for (let i = 0, noise = 0; i < samples.length; i++) {
    noise = dullness * noise + random.uniform(-1, 1) * Math.sqrt(1 - dullness);
    samples[i] += loudness * noise * Math.exp(-(i % (2 * beat)) / ring);
  }
  return samples;
}
