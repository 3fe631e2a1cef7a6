import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { generate } from "selfsigned";
import { onTestFinished } from "vitest";

/** Listens on loopback until the test ends. */
export async function listen(server) {
  const sockets = new Set();
  // On a busy machine, closing an idle connection could break the next request.
  server.keepAliveTimeout = 0;
  server.on("connection", (socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A self-signed key and certificate for these host names. */
export async function certificateFor(...names) {
  const altNames = names.map((value) => ({ type: 2, value }));
  const { private: key, cert } = await generate([{ name: "commonName", value: names[0] }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames }],
  });
  return { key, cert };
}

/**
 * Serves `hub.file` as the Hub does: /resolve/ redirects to `cdn`, which honours Range. A test changes its fields:
 *   ignoresRange, longest (of a part), hidesRange (sends no Content-Range),
 *   limit: the byte of the file at which an answer stops, and then is dropped, or with `stalls` left open,
 *   answer(request, response): comes first, and returns true if it has answered.
 */
export async function mockHub(file, { tls, ...settings } = {}) {
  const hub = { file, cdn: "", requests: [], sent: 0, limit: Infinity, longest: Infinity, ...settings };
  function handle(request, response) {
    const { method, url, headers } = request;
    hub.requests.push({ method, url, headers });
    response.setHeader("access-control-allow-origin", "*");
    if (hub.answer?.(request, response)) return;
    if (url.includes("/resolve/")) return response.writeHead(302, { location: `${hub.cdn}/blob` }).end();
    const { length } = hub.file;
    const range = hub.ignoresRange ? null : /^bytes=(\d+)-(\d+)$/.exec(headers.range);
    const start = range ? Number(range[1]) : 0;
    const end = range ? Math.min(Number(range[2]) + 1, length, start + hub.longest) : length;
    if (start >= length) return response.writeHead(416).end();
    response.writeHead(range ? 206 : 200, {
      "content-length": end - start,
      ...(range && !hub.hidesRange && { "content-range": `bytes ${start}-${end - 1}/${length}` }),
    });
    const body = hub.file.subarray(start, Math.max(start, Math.min(end, hub.limit)));
    hub.sent += body.length;
    if (end <= hub.limit) return response.end(body);
    hub.onLimit?.();
    response.flushHeaders();
    response.write(body, () => hub.stalls || response.socket.end());
  }
  hub.port = await listen(tls ? createTlsServer(tls, handle) : createServer(handle));
  hub.url = `http://127.0.0.1:${hub.port}`;
  return hub;
}

/** A proxy that tunnels to `port` on loopback, whichever host it is asked for. */
export async function mockProxy(port) {
  const tunnels = [];
  const server = createServer().on("connect", ({ url, headers }, client) => {
    tunnels.push({ to: url, authorization: headers["proxy-authorization"] });
    const upstream = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) socket.on("error", () => {});
  });
  return { tunnels, host: `127.0.0.1:${await listen(server)}` };
}

/** An environment whose cache is under `home` and whose Hub is `endpoint`, whatever this machine has set. */
export function hubVariables(home, endpoint) {
  const proxies = ["https_proxy", "http_proxy", "all_proxy", "no_proxy"].flatMap((name) => [name, name.toUpperCase()]);
  const unset = [...proxies, "HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", "HF_HUB_OFFLINE", "WEBGOP_ENCODER_DIR"];
  return { ...Object.fromEntries(unset.map((name) => [name, undefined])), HF_HOME: home, HF_ENDPOINT: endpoint };
}
