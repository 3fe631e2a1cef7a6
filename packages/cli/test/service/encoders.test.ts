import { encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { fastify } from "fastify";
import { afterEach, expect, test, vi } from "vitest";
import { localEncoders, serveRange } from "../../src/service/encoders.ts";
import { hubVariables, mockHub } from "../hub/mock-hub.ts";
import { accurateEncoder, encoderFile, noEncoder } from "../real-encoder.ts";
import { scratchFolder } from "../webgop.ts";

const home = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

test.skipIf(noEncoder)("the page is offered an encoder once this machine has it (needs the encoder)", async () => {
  const hub = await mockHub(Buffer.alloc(0));
  for (const [name, value] of Object.entries(hubVariables(home, hub.url))) vi.stubEnv(name, value);
  const encoderOf = localEncoders({});
  for (const name of ["accurate", "compact", "unknown", home]) expect(await encoderOf(name)).toBeUndefined();
  expect(hub.requests).toEqual([]);
  vi.stubEnv("WEBGOP_ENCODER_DIR", encoderFile);
  const file = await encoderOf("accurate");
  expect(file.length).toBe(8 + file.readUInt32LE(0) + encoderBytes(accurateEncoder));
});

test.each([
  ["bytes=2-4", 206, "234", "bytes 2-4/10"],
  ["bytes=8-", 206, "89", "bytes 8-9/10"],
  ["bytes=8-99", 206, "89", "bytes 8-9/10"],
  ["bytes=10-12", 416, "", "bytes */10"],
  ["bytes=0-1,4-5", 200, "0123456789", undefined],
])("Range: %s", async (range, ...expected) => {
  const app = fastify().get("/", async (request, reply) => serveRange(Buffer.from("0123456789"), request, reply));
  const { statusCode, body, headers } = await app.inject({ url: "/", headers: { range } });
  expect([statusCode, body, headers["content-range"]]).toEqual(expected);
});
