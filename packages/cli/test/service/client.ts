import { request } from "node:http";
import { connect } from "node:net";
import { CLIP_TEXT, clip } from "../webgop.ts";

/** A valid request's form, with `fields` changed. Bytes become a file; undefined leaves a field out. */
export function form(fields = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ audio: clip(), text: CLIP_TEXT, ...fields })) {
    if (value instanceof Uint8Array) body.append(name, new Blob([value]), "clip.wav");
    else if (value !== undefined) body.append(name, value);
  }
  return body;
}

/** A form's bytes, and the headers that go with them. */
export async function encode(body) {
  const encoded = new Response(body);
  const bytes = Buffer.from(await encoded.arrayBuffer());
  return { bytes, headers: { "content-type": encoded.headers.get("content-type"), "content-length": bytes.length } };
}

/** Starts a request whose path and headers go out exactly as given. The caller writes to `outgoing`. */
export function begin(port, path, headers = {}, method = "POST") {
  const outgoing = request({ host: "127.0.0.1", port, path, method, headers, agent: false });
  const answer = new Promise((resolve, reject) => {
    outgoing.on("error", reject).on("response", async (response) => {
      const bytes = Buffer.concat((await response.toArray().catch(reject)) ?? []);
      const text = bytes.toString();
      resolve({ status: response.statusCode, headers: response.headers, bytes, text, json: () => JSON.parse(text) });
    });
  });
  answer.catch(() => {});
  outgoing.flushHeaders();
  return { outgoing, answer };
}

export function get(port, path, headers, method = "GET") {
  const { outgoing, answer } = begin(port, path, headers, method);
  outgoing.end();
  return answer;
}

export function send(port, bytes, headers, path = "/v1/score") {
  const { outgoing, answer } = begin(port, path, headers);
  outgoing.end(bytes);
  return answer;
}

export async function post(port, fields, headers, path) {
  const encoded = await encode(fields instanceof FormData ? fields : form(fields));
  return send(port, encoded.bytes, { ...encoded.headers, ...headers }, path);
}

/** Writes everything before it reads anything, as simple clients do. Gives all that the server sent. */
export async function writeThenRead(port, ...pieces) {
  const socket = connect(port, "127.0.0.1").pause();
  socket.on("error", () => {});
  for (const piece of pieces)
    await new Promise((sent, failed) => socket.write(piece, (error) => (error ? failed(error) : sent())));
  return Buffer.concat(await socket.toArray()).toString();
}

/** One sample of /metrics. */
export async function metric(port, name, headers) {
  const line = (await get(port, "/metrics", headers)).text.split("\n").find((each) => each.startsWith(`${name} `));
  return line && Number(line.slice(name.length));
}
