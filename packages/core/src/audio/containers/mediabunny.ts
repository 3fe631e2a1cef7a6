// Only what is named here is bundled, as a chunk of its own that loads with the first MP4 or WebM file.
export { BufferSource, EncodedPacketSink, Input, Logging, LogLevel, MATROSKA, MP4, QTFF, WEBM } from "mediabunny";
