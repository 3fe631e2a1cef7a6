import { IncomingMessage, type Server } from "node:http";
import type { Socket } from "node:net";
import { WebgopError } from "@webgop/core/errors";
import { WebSocketServer } from "ws";
import { MEBIBYTE } from "../io/files.ts";
import { type Access, checkHost, checkOrigin, checkToken } from "./access.ts";
import { AzureConversation } from "./azure-conversation.ts";
import { AZURE_SOCKET_PATHS, checkKey } from "./azure-request.ts";
import type { Connections } from "./connections.ts";
import { LiveConversation } from "./live-conversation.ts";
import type { Exchange } from "./metrics.ts";
import { Refusal, statusOf } from "./refusal.ts";
import { type Ending, LiveSocket, type SocketHost } from "./socket.ts";

export const LIVE = "/v1/live";
const MESSAGE_BYTES = 4 * MEBIBYTE;
const SWITCHED = 101;

/**
 * Once a server listens for upgrades, Node hands it every request that offers one, body unread. Java's client and
 * `curl --http2` offer HTTP/2 on plain requests, so only an offer of a WebSocket is let count.
 */
export class RequestMessage extends IncomingMessage {
  declare private offered?: boolean;

  get upgrade(): boolean {
    return Boolean(this.offered) && (this.method === "CONNECT" || this.headers.upgrade?.toLowerCase() === "websocket");
  }

  set upgrade(offered: boolean) {
    this.offered = offered;
  }
}

export interface SocketsHost extends SocketHost {
  access: Access;
  connections: Connections;
  record(exchange: Exchange, fault?: string): void;
}

/** The service's WebSockets: who may open one, and how many. */
export class Sockets {
  readonly open = new Set<LiveSocket>();
  private readonly upgrader = new WebSocketServer({ noServer: true, maxPayload: MESSAGE_BYTES });
  private stopping?: Refusal;

  constructor(
    server: Server,
    private readonly host: SocketsHost,
  ) {
    server.on("upgrade", (request: IncomingMessage, socket: Socket, head: Buffer) =>
      this.accept(request, socket, head),
    );
  }

  /** Each session is answered for what it has heard. */
  drain(): void {
    this.stopping = new Refusal(503, "The server is stopping. Try again, or try another.", "busy");
    for (const socket of this.open) socket.cutShort(this.stopping);
  }

  private accept(request: IncomingMessage, socket: Socket, head: Buffer): void {
    const { host } = this;
    const started = performance.now();
    socket.on("error", () => socket.destroy());
    const [, pathname, search] = /^([^?]*)(.*)$/s.exec(request.url ?? "") ?? [];
    const route = pathname === LIVE || AZURE_SOCKET_PATHS.includes(pathname) ? pathname : "other";
    const query = new URLSearchParams(search);
    function record({ error, audioSeconds }: Ending): void {
      const status = error ? statusOf(error) : SWITCHED;
      const exchange = {
        route,
        status,
        code: error?.code,
        seconds: (performance.now() - started) / 1000,
        audioSeconds,
      };
      host.record(exchange, status >= 500 && !(error instanceof Refusal) ? error?.message : undefined);
    }
    try {
      this.check(request, route, query);
    } catch (error) {
      if (!(error instanceof WebgopError)) throw error;
      record({ error });
      host.connections.refuse(socket, new Refusal(statusOf(error), error.message, error.code));
      return;
    }
    this.upgrader.handleUpgrade(request, socket, head, (upgraded) => {
      host.connections.release(socket);
      const line = new LiveSocket(upgraded, route, query, host, route === LIVE ? LiveConversation : AzureConversation);
      this.open.add(line);
      void line.closed.then((ending) => {
        this.open.delete(line);
        record(ending);
      });
    });
  }

  private check({ headers }: IncomingMessage, route: string, query: URLSearchParams): void {
    const { access, limits } = this.host;
    checkHost(headers, access);
    if (this.stopping) throw this.stopping;
    if (route === "other") throw new Refusal(404, `There is no WebSocket here. Live sessions are at ${LIVE}.`);
    checkOrigin(headers, access);
    // A browser cannot give a WebSocket a header.
    const authorization = query.has("token") ? `Bearer ${query.get("token")}` : headers.authorization;
    if (route === LIVE) checkToken({ authorization }, access, 'Send it as a bearer token, or as "?token=".');
    else checkKey(headers, query, access);
    if (this.open.size >= limits.sessions)
      throw new WebgopError("busy", "All live sessions are taken. Try again shortly.");
  }
}
