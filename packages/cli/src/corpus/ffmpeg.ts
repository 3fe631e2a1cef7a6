import { spawn } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeAudio } from "@webgop/core/audio/decode";
import { MAX_AUDIO_BYTES, MAX_AUDIO_SECONDS } from "@webgop/core/audio/limits";
import type { Recording } from "@webgop/core/audio/recording";
import { damaged } from "@webgop/core/audio/warnings";
import { WebgopError } from "@webgop/core/errors";
import { patiently, readStream, writeError } from "../io/files.ts";

/** Containers that hold their own sound. Playlists and scripts, which name other files and addresses, are not here. */
const FORMATS =
  "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,gsm,iff,ircam,loas,matroska,mov,mp3,mpc,mpc8,mpeg,mpegts," +
  "nistsphere,ogg,oma,qcp,rm,shn,sox,tak,tta,voc,w64,wav,wv";
const TIMEOUT_MS = 300_000;

async function convert(path: string, name: string, refusal: WebgopError): Promise<Recording> {
  const input = [
    "-nostdin",
    "-v",
    "error",
    "-protocol_whitelist",
    "file",
    "-format_whitelist",
    FORMATS,
    "-i",
    `file:${path}`,
  ];
  // Just past the limit, so that a longer recording is refused and not cut.
  const output = ["-vn", "-t", `${MAX_AUDIO_SECONDS + 2}`, "-c:a", "pcm_f32le", "-f", "wav", "pipe:1"];
  const child = spawn("ffmpeg", [...input, ...output], { stdio: ["ignore", "pipe", "pipe"] });
  const timer = setTimeout(() => child.kill("SIGKILL"), TIMEOUT_MS);
  let complained = false;
  child.stderr.on("data", () => {
    complained = true;
  });
  const ended = new Promise<number | null | "absent">((resolve) =>
    child.on("error", () => resolve("absent")).on("close", resolve),
  );
  try {
    const wav = await readStream(child.stdout, `${name}, once decoded,`, MAX_AUDIO_BYTES);
    const status = await ended;
    if (status === "absent")
      throw new WebgopError(refusal.code, `${refusal.message} Or install ffmpeg, which WebGOP then tries.`);
    if (status !== 0) throw new WebgopError(refusal.code, `${refusal.message} ffmpeg cannot read it either.`);
    const recording = await decodeAudio(wav, name);
    return complained ? { ...recording, warnings: [damaged()] } : recording;
  } finally {
    clearTimeout(timer);
    child.kill("SIGKILL");
  }
}

/** Decodes what WebGOP gave `refusal` for. It works on a copy, since some formats must seek and the bytes may be piped. */
export async function decodeWithFfmpeg(bytes: Uint8Array, name: string, refusal: WebgopError): Promise<Recording> {
  const fail = (error: unknown): never => {
    throw writeError(tmpdir(), error);
  };
  const folder = await mkdtemp(join(tmpdir(), "webgop-")).catch(fail);
  try {
    await writeFile(join(folder, "audio"), bytes).catch(fail);
    return await convert(join(folder, "audio"), name, refusal);
  } finally {
    await patiently(() => rm(folder, { recursive: true, force: true }));
  }
}
