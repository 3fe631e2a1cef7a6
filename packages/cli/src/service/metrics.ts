import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Admission } from "./admission.ts";

/** One answered request. Every text in it is the server's own, so it is safe in a label and in a log. */
export interface Exchange {
  route: string;
  status: number;
  /** The error's code. */
  code?: string;
  seconds: number;
  audioSeconds?: number;
}

export interface Metrics {
  registry: Registry;
  record(exchange: Exchange): void;
}

export function createMetrics(admission: Admission, sessions: () => number): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const requests = new Counter({
    name: "webgop_requests_total",
    help: "Requests answered, by route, HTTP status and error code.",
    labelNames: ["route", "status", "code"],
    registers,
  });
  const latency = new Histogram({
    name: "webgop_score_duration_seconds",
    help: "From a request's headers to its result: upload, wait and scoring.",
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120],
    registers,
  });
  const audio = new Counter({ name: "webgop_audio_seconds_total", help: "Audio scored.", registers });
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge("webgop_queue_requests", "Requests that wait or are being scored.", () => admission.queued);
  gauge("webgop_queue_bytes", "Uploads held in memory.", () => admission.heldBytes);
  gauge("webgop_live_sessions", "Open WebSockets.", sessions);
  return {
    registry,
    record({ route, status, code = "", seconds, audioSeconds }) {
      requests.inc({ route, status, code });
      if (audioSeconds === undefined) return;
      // A live session takes as long as its reader does.
      if (status === 200) latency.observe(seconds);
      audio.inc(audioSeconds);
    },
  };
}
