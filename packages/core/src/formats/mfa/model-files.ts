import * as v from "valibot";
import { WebgopError } from "../../errors.ts";
import type { KaldiModelFiles } from "../kaldi/import-model.ts";
import { type KaldiFile, readModelFile } from "../kaldi/reader.ts";
import { readTransitionModel } from "../kaldi/transition-model.ts";
import { decodeText } from "../text-encoding.ts";
import { kaldiOptionsOf, type Meta, readMeta } from "./meta.ts";

const POSITIONS = ["_B", "_E", "_I", "_S"];

const textFile = (name: string, text: string): KaldiFile => ({ name, bytes: new TextEncoder().encode(text) });

/**
 * Older models have no phones.txt. MFA numbered the silences and then the other phones, each in sorted order. Its
 * versions differ in the number of silences and in marking positions, and only one choice gives the model's count.
 */
function numberPhones(meta: Meta, name: string, count: number): KaldiFile {
  const speech = meta.phones.toSorted();
  const silences = [meta.optional_silence_phone, meta.oov_phone];
  const tables = [silences, [...silences, meta.other_noise_phone]].flatMap((each) => {
    const silent = each.toSorted();
    const marked = (phone: string): string[] => POSITIONS.map((position) => phone + position);
    return [
      [...silent, ...speech],
      [...silent.flatMap((phone) => [phone, ...marked(phone)]), ...speech.flatMap(marked)],
    ];
  });
  const table = tables.find(({ length }) => length === count);
  if (table) return textFile(name, table.map((phone, i) => `${phone} ${i + 1}`).join("\n"));
  throw new WebgopError(
    "damaged-model",
    `${name} lists ${speech.length} phones, which do not account for the model's ${count}. Add the phones.txt that it was trained with.`,
  );
}

const countsSchema = v.record(v.string(), v.record(v.string(), v.pipe(v.number(), v.minValue(0), v.finite())));

/** phone_pdf.counts, which has the frames of each phone in each pdf, as final.occs. */
function occupanciesOf({ name, bytes }: KaldiFile, pdfCount: number): KaldiFile {
  const counts = new Array<number>(pdfCount).fill(0);
  try {
    for (const byPdf of Object.values(v.parse(countsSchema, JSON.parse(decodeText(bytes, name))))) {
      for (const [pdf, count] of Object.entries(byPdf)) {
        if (!/^\d+$/.test(pdf) || Number(pdf) >= pdfCount) throw new RangeError();
        counts[Number(pdf)] += count;
      }
    }
  } catch {
    throw new WebgopError(
      "damaged-model",
      `${name} does not hold counts of the model's pdfs. Download the model again.`,
    );
  }
  return textFile(name, `[ ${counts.join(" ")} ]`);
}

export interface MfaModel {
  files: KaldiModelFiles;
  /** The model was trained on speaker-adapted features, and comes with none that was not. */
  lacksAlignmentModel: boolean;
}

/** A Montreal Forced Aligner model is a Kaldi GMM with its options in other files. `find` gives a member by name. */
export function mfaModelFiles(archive: string, find: (name: string) => KaldiFile | undefined): MfaModel {
  const need = (...names: string[]): KaldiFile => {
    for (const name of names) {
      const file = find(name);
      if (file) return file;
    }
    throw new WebgopError(
      "damaged-model",
      `${archive} holds no ${names.join(" or ")}. Name one of MFA's acoustic models, not a G2P or language model.`,
    );
  };
  const model = need("final.alimdl", "final.mdl");
  const metaFile = need("meta.json", "meta.yaml");
  const meta = readMeta(metaFile);
  const { topology, pdfCount } = readModelFile(model, readTransitionModel);
  const options = kaldiOptionsOf(meta);
  const counts = find("phone_pdf.counts");
  const files: KaldiModelFiles = {
    model,
    tree: need("tree"),
    phones: find("phones.txt") ?? numberPhones(meta, metaFile.name, topology.size),
    occupancies: find("final.occs") ?? (counts && occupanciesOf(counts, pdfCount)),
    // MFA goes by this file too. Its models say "uses_splices": false and have one.
    transform: find("lda.mat"),
    mfccOptions: textFile(metaFile.name, options.mfccOptions),
    cmvnOptions: textFile(metaFile.name, options.cmvnOptions),
    spliceOptions: textFile(metaFile.name, options.spliceOptions),
  };
  const adapted = Boolean(meta.features.uses_speaker_adaptation ?? meta.features.fmllr);
  return { files, lacksAlignmentModel: adapted && !model.name.endsWith(".alimdl") };
}
