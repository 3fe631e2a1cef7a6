import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@webgop/core/math/random";
import { writeManifest } from "../webgop.ts";

const RATE = 16_000;
/** Each sound's two resonances in hertz. The last two hiss, and the rest are voiced. */
const SOUNDS = { a: [750, 1250], i: [280, 2400], u: [320, 750], m: [220, 1500], s: [5500, 6800], ʃ: [2700, 3800] };
const WORDS = ["sama", "miʃu", "ʃima", "usi", "amiʃ", "suma", "iʃas"];

function sound(phone, seconds, { pitch, scale }, random) {
  const hiss = phone === "s" || phone === "ʃ";
  const samples = new Float32Array(Math.round(seconds * RATE));
  for (const hertz of SOUNDS[phone]) {
    const pull = 2 * 0.97 * Math.cos((2 * Math.PI * hertz * scale) / RATE);
    for (let t = 0, last = 0, before = 0; t < samples.length; t++) {
      const source = hiss ? random.normal() : Number(t % Math.round(RATE / pitch) === 0);
      [last, before] = [source + pull * last - 0.97 ** 2 * before, last];
      samples[t] += last;
    }
  }
  const gain = (hiss ? 0.1 : 0.4) / Math.max(...samples);
  return Array.from(samples, (sample) => gain * sample);
}

function wav(samples, random) {
  const bytes = Buffer.alloc(44 + 2 * samples.length);
  bytes.write("RIFF....WAVEfmt ");
  bytes.write("data", 36);
  const fields = {
    4: bytes.length - 8,
    16: 16,
    20: 0x10001,
    24: RATE,
    28: 2 * RATE,
    32: 0x100002,
    40: bytes.length - 44,
  };
  for (const [at, value] of Object.entries(fields)) bytes.writeUInt32LE(value, Number(at));
  for (const [t, sample] of samples.entries())
    bytes.writeInt16LE(Math.round(30_000 * sample + 20 * random.normal()), 44 + 2 * t);
  return bytes;
}

/** A synthetic corpus in which the time of every phone is known, and about one phone in twelve is said as another. */
export function writeToyCorpus(folder, speakers, seed, wrongShare = 1 / 12) {
  mkdirSync(folder, { recursive: true });
  const random = new Random(seed);
  const [rows, labels, truth] = [[], {}, {}];
  for (let speaker = 0; speaker < speakers; speaker++) {
    const voice = { pitch: random.uniform(100, 220), scale: random.uniform(0.95, 1.05) };
    for (let u = 0; u < 8; u++) {
      const id = `${seed}-${speaker}-${u}`;
      const samples = [];
      const pause = () => samples.push(...Array(Math.round(random.uniform(0.1, 0.25) * RATE)).fill(0));
      truth[id] = [];
      const words = Array.from({ length: 3 }, () => random.choose(WORDS)).map((text) => {
        pause();
        const ratings = [...text].map((phone, i) => {
          const wrong = random.chance(wrongShare);
          const others = Object.keys(SOUNDS).filter((other) => ![phone, text[i - 1], text[i + 1]].includes(other));
          const said = wrong ? random.choose(others) : phone;
          truth[id].push({ start: samples.length / RATE, wrong, said });
          samples.push(...sound(said, random.uniform(0.07, 0.16), voice, random));
          return wrong ? 0 : 2;
        });
        return {
          text,
          accuracy: ratings.includes(0) ? 3 : 10,
          stress: 10,
          phones: [...text],
          "phones-accuracy": ratings,
        };
      });
      pause();
      const text = words.map((word) => word.text).join(" ");
      const total = Math.round(words.reduce((sum, word) => sum + word.accuracy, 0) / 3);
      labels[id] = { text, total, accuracy: total, fluency: 8, prosodic: 8, words };
      writeFileSync(join(folder, `${id}.wav`), wav(samples, random));
      rows.push({ id, audio: `${id}.wav`, text, speaker: `${seed}-${speaker}` });
    }
  }
  const [labelsFile, lexicon] = [join(folder, "scores.json"), join(folder, "lexicon.txt")];
  writeFileSync(labelsFile, JSON.stringify(labels));
  writeFileSync(lexicon, WORDS.map((word) => `${word} ${[...word].join(" ")}\n`).join(""));
  return { manifest: writeManifest(join(folder, "corpus.jsonl"), rows), labels: labelsFile, lexicon, truth };
}
