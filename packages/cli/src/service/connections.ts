import { type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { PassThrough, type Readable } from "node:stream";
import { failure } from "@webgop/core/result/result";
import { CLIENT_GONE, Refusal } from "./refusal.ts";
import { DEFAULT_ID } from "./score-request.ts";

const MAX_CONNECTIONS = 4096;
const SWEEP_MS = 50;

interface Connection {
  /** The latest. Pipelined requests are answered in order, so when it is done they all are. */
  response?: ServerResponse;
  readonly watchers: Set<AbortController>;
  refusal?: Refusal;
}

/** What the framework does not follow: which sockets owe an answer, and which have gone. */
export class Connections {
  private readonly open = new Map<Socket, Connection>();
  private readonly awaitingContinue = new WeakSet<IncomingMessage>();

  constructor(private readonly server: Server) {
    server.maxConnections = MAX_CONNECTIONS;
    server.on("connection", (socket: Socket) => {
      const connection: Connection = { watchers: new Set() };
      this.open.set(socket, connection);
      socket.once("close", () => {
        this.open.delete(socket);
        for (const watcher of connection.watchers) watcher.abort(connection.refusal ?? left());
      });
    });
    server.prependListener("request", ({ socket }, response) => {
      const connection = this.open.get(socket);
      if (connection) connection.response = response;
    });
    // Node would ask for the body before anyone has seen whether it is wanted.
    server.on("checkContinue", (request, response) => {
      this.awaitingContinue.add(request);
      server.emit("request", request, response);
    });
  }

  /** Runs `work` with a signal that aborts if the client goes, and tells a client that waits to send its body. */
  async attend<T>(response: ServerResponse, work: (gone: AbortSignal) => Promise<T>): Promise<T> {
    const watchers = this.open.get(response.req.socket)?.watchers;
    if (!watchers) throw left();
    if (this.awaitingContinue.has(response.req)) response.writeContinue();
    const watcher = new AbortController();
    watchers.add(watcher);
    try {
      return await work(watcher.signal);
    } finally {
      watchers.delete(watcher);
    }
  }

  /** Lets go of a socket that has become a WebSocket. */
  release(socket: Socket): void {
    this.open.delete(socket);
  }

  /** Ends a connection whose request is too slow, or not HTTP. */
  refuse(socket: Socket, refusal: Refusal): void {
    const connection = this.open.get(socket);
    const response = connection?.response;
    const answered = response?.headersSent && !(response.writableFinished && response.req.complete);
    if (connection && socket.writable && !answered) {
      connection.refusal = refusal;
      const body = JSON.stringify(failure(DEFAULT_ID, refusal));
      socket.write(
        `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nConnection: close\r\n` +
          `Content-Type: application/json; charset=utf-8\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
      );
    }
    socket.destroy();
  }

  /** Until the server closes, ends each connection that is owed nothing. Browsers hold some open and never use them. */
  sweep(): void {
    const timer = setInterval(() => {
      for (const [socket, { response }] of this.open) {
        if (!response || response.writableFinished || (response.headersSent && !response.req.complete))
          socket.destroy();
      }
    }, SWEEP_MS);
    this.server.once("close", () => clearInterval(timer));
  }
}

function left(): Refusal {
  return new Refusal(CLIENT_GONE, "The client left before its answer.");
}

/**
 * A body that is sent at once, but ends only when the rest of the request has been thrown away. To close sooner would
 * reset the connection, and a client that reads only after it has written would never see the answer.
 */
export function lingering(body: string, request: IncomingMessage): Readable {
  const stream = new PassThrough();
  stream.write(body);
  request.once("close", () => stream.end()).resume();
  return stream;
}
