// MP4, QuickTime, WebM and Matroska, through Mediabunny.
import type { InputAudioTrack } from "mediabunny";
import { messageOf, WebgopError } from "../../errors.ts";
import { checkDuration, undecodable, unsupported } from "../limits.ts";
import type { PcmFormat } from "../pcm.ts";
import { addPacket, type Track } from "../track.ts";
import { checkMp4Index, mp4Facts, mp4Seconds } from "./mp4.ts";
import { walkWebm } from "./webm.ts";

type Stream = Pick<Track, "codec" | "setup" | "format">;
type Demuxed = Stream & Pick<Track, "packets"> & { id: number; times: number[] };

const PCM_KINDS = { s: "signed", u: "unsigned", f: "float" } as const;

/** Vorbis's three headers, after their count and the first two's lengths as sums of bytes. */
function vorbisHeaders(laced: Uint8Array): Uint8Array[] {
  let at = 1;
  const [first, second] = [0, 0].map((length) => {
    do length += laced[at];
    while (laced[at++] === 255);
    return length;
  });
  return [
    laced.subarray(at, at + first),
    laced.subarray(at + first, at + first + second),
    laced.subarray(at + first + second),
  ];
}

async function streamOf(track: InputAudioTrack, name: string): Promise<Stream> {
  const id = String(await track.getInternalCodecId());
  const codec = (await track.getCodec()) ?? id;
  const layout = { channels: await track.getNumberOfChannels(), sampleRate: await track.getSampleRate() };
  const bytewise: PcmFormat = { ...layout, encoding: "signed", width: 1, little: true };
  const [, kind, bits, big] = /^pcm-([suf])(\d+)(be)?$/.exec(codec) ?? [];
  if (kind) {
    const encoding = PCM_KINDS[kind as keyof typeof PCM_KINDS];
    return { codec: "pcm", setup: [], format: { ...layout, encoding, width: Number(bits) / 8, little: !big } };
  }
  if (codec === "ulaw" || codec === "alaw")
    return { codec: "pcm", setup: [], format: { ...bytewise, encoding: codec } };
  if (codec === "mp3" || codec === "alac" || codec === "ima4") return { codec, setup: [], format: bytewise };
  if (codec !== "aac" && codec !== "opus" && codec !== "vorbis" && codec !== "flac") {
    throw unsupported(name, `holds audio in an unsupported codec (${codec.replace(/[^\w/-]/g, "")})`);
  }
  const description = (await track.getDecoderConfig())?.description;
  if (!(description instanceof Uint8Array)) throw undecodable(name, "has a damaged header");
  return { codec, setup: codec === "vorbis" ? vorbisHeaders(description) : [description] };
}

/** The audio track that a player would choose. */
async function demux(bytes: Uint8Array, name: string): Promise<Demuxed> {
  const { BufferSource, EncodedPacketSink, Input, Logging, LogLevel, MATROSKA, MP4, QTFF, WEBM } = await import(
    "./mediabunny.ts"
  );
  Logging.level = LogLevel.Silent;
  const input = new Input({ source: new BufferSource(bytes), formats: [MP4, QTFF, WEBM, MATROSKA] });
  try {
    if (!(await input.canRead())) throw unsupported(name, "is a kind of movie that is not supported");
    const tracks = await input.getAudioTracks();
    const dispositions = await Promise.all(tracks.map((each) => each.getDisposition()));
    const track = tracks.find((_, i) => dispositions[i].default) ?? tracks[0];
    if (!track) throw undecodable(name, "has no audio track");
    const demuxed: Demuxed = { ...(await streamOf(track, name)), id: track.id, packets: [], times: [] };
    const sink = new EncodedPacketSink(track);
    let total = 0;
    for (let packet = await sink.getFirstPacket(); packet; packet = await sink.getNextPacket(packet)) {
      // An index can name the same bytes again and again.
      total += Math.max(1, packet.data.length);
      if (total > 2 * bytes.length) throw undecodable(name, "has a damaged index");
      addPacket(demuxed.packets, packet.data, name);
      demuxed.times.push(packet.timestamp);
    }
    return demuxed;
  } catch (error) {
    throw error instanceof WebgopError
      ? error
      : undecodable(name, `is damaged (${messageOf(error).replace(/\.$/, "")})`);
  } finally {
    input.dispose();
  }
}

export async function readMp4(bytes: Uint8Array, name: string): Promise<Track> {
  checkDuration(mp4Seconds(bytes), name);
  checkMp4Index(bytes, name);
  const { id, ...track } = await demux(bytes, name);
  const { setup, ...facts } = mp4Facts(bytes, id);
  return { ...track, ...facts, ...(track.codec === "alac" && { setup }) };
}

export async function readWebm(bytes: Uint8Array, name: string): Promise<Track> {
  const { id: _, ...track } = await demux(bytes, name);
  // The first time is negative by the delay. Opus and Vorbis know their own, which some muxers state at the wrong rate.
  const stated = track.times[0] < 0 && (track.codec === "aac" || track.codec === "mp3");
  return { ...track, ...walkWebm(bytes), delay: stated ? -track.times[0] : undefined };
}
