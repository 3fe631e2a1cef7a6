import { randomUUID } from "node:crypto";
import type { AddressInfo } from "node:net";
import cors from "@fastify/cors";
import { ENCODER_FILE } from "@webgop/core/acoustic/whisper/encoder";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { toAssessed } from "@webgop/core/formats/azure-assessment";
import { renderOne } from "@webgop/core/formats/output";
import type { Answer } from "@webgop/core/jobs/job";
import type { Model } from "@webgop/core/model/model";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { failure, isFailure, type Outcome } from "@webgop/core/result/result";
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import manifest from "../../../../package.json" with { type: "json" };
import { systemCode } from "../io/files.ts";
import type { LivePool } from "../scoring/live-pool.ts";
import type { Job, Pool } from "../scoring/scoring.ts";
import { breaker, type Daemon } from "../scoring/shutdown.ts";
import { type Access, checkHost, checkOrigin, checkToken } from "./access.ts";
import { Admission, type Limits, type Ticket } from "./admission.ts";
import { AZURE_PATHS, assessmentOf, checkKey, optionsFor } from "./azure-request.ts";
import { Connections, lingering } from "./connections.ts";
import { serveRange } from "./encoders.ts";
import { readBody, readForm } from "./form.ts";
import { createMetrics, type Exchange, type Metrics } from "./metrics.ts";
import { describeApi } from "./openapi.ts";
import { Refusal, statusOf } from "./refusal.ts";
import { DEFAULT_ID, ScoreRequest } from "./score-request.ts";
import { type Site, serveFile } from "./site.ts";
import { LIVE, RequestMessage, Sockets } from "./sockets.ts";

const JSON_TYPE = "application/json; charset=utf-8";
const SCORE = "/v1/score";
const CHOOSE = "/v1/choose";
const HEADERS_MS = 20_000;
/** For a client that stops reading its answer. */
const SEND_MS = 60_000;

export interface ServiceSetup {
  model: Model;
  /** A built-in model's encoder, for the web app, if this machine has it. */
  encoderOf?(name: string): Promise<Buffer | undefined>;
  scoring: Pick<Pool, "ask">;
  live: Pick<LivePool, "follow">;
  /** For what a request leaves out. */
  defaults: ScoreOptions;
  limits: Limits;
  access: Access;
  site: Site;
  /** Sees every answer, and the message of a fault that is the server's. */
  log(exchange: Exchange, fault?: string): void;
}

/** What is known of a request, for its answer and its log line. */
interface Notes extends Pick<Exchange, "code" | "audioSeconds"> {
  started: number;
  id?: string;
  fault?: string;
}

/** The HTTP API and the web app. */
export class Service implements Daemon {
  private readonly app: FastifyInstance;
  private readonly connections: Connections;
  private readonly admission: Admission;
  private readonly metrics: Metrics;
  private readonly sockets: Sockets;
  private readonly notes = new WeakMap<FastifyRequest, Notes>();
  private readonly breaker = breaker();
  private draining = false;
  readonly broken = this.breaker.broken;

  constructor(private readonly setup: ServiceSetup) {
    const requestTimeout = setup.limits.uploadSeconds * 1000;
    this.app = fastify({
      requestTimeout,
      http: {
        IncomingMessage: RequestMessage,
        requestTimeout,
        headersTimeout: Math.min(HEADERS_MS, requestTimeout),
        connectionsCheckingInterval: 500,
      },
      return503OnClosing: false,
      frameworkErrors: (error, request, reply) => this.refuse(error, request, reply),
      clientErrorHandler: (error, socket) => this.connections.refuse(socket, this.clientFault(error)),
    });
    this.connections = new Connections(this.app.server);
    this.admission = new Admission(setup.limits);
    this.metrics = createMetrics(this.admission, () => this.sockets.open.size);
    this.sockets = new Sockets(this.app.server, {
      ...setup,
      admission: this.admission,
      connections: this.connections,
      follow: (piece) => setup.live.follow(piece),
      ask: (job, ticket, gone) => this.ask(job, ticket, gone),
      record: (exchange, fault) => this.record(exchange, fault),
    });
    this.addHooks();
    this.addRoutes();
  }

  /** Gives the port, which the system chooses for 0. */
  async listen(address: string, port: number): Promise<number> {
    await this.app.ready();
    try {
      await this.app.listen({ host: address, port });
    } catch (error) {
      const cause = systemCode(error) === "EADDRINUSE" ? "the port is in use" : messageOf(error);
      throw new WebgopError("usage", `Cannot listen on ${address}, port ${port}: ${cause}. Change --port or --host.`);
    }
    return (this.app.server.address() as AddressInfo).port;
  }

  drain(): Promise<void> {
    this.draining = true;
    this.sockets.drain();
    this.connections.sweep();
    return this.app.close();
  }

  private record(exchange: Exchange, fault?: string): void {
    this.metrics.record(exchange);
    this.setup.log(exchange, fault);
  }

  private addHooks(): void {
    const { app, setup } = this;
    // The route reads the body itself, once the request has been admitted.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser("*", (_request, _body, done) => done(null));
    app.setErrorHandler((error, request, reply) => this.refuse(error, request, reply));
    app.addHook("onRequest", async (request, reply) => {
      this.notesOf(request);
      reply.headers({ "x-content-type-options": "nosniff", "cache-control": "no-store" });
      checkHost(request.headers, setup.access);
      if (this.draining) throw new Refusal(503, "The server is stopping. Try again, or try another.", "busy");
    });
    app.addHook("onSend", async (request, reply) => {
      if (this.draining) reply.header("connection", "close");
      reply.raw.setTimeout(Math.max(SEND_MS, setup.limits.uploadSeconds * 1000));
      const { started, code, audioSeconds, fault } = this.notesOf(request);
      const seconds = (performance.now() - started) / 1000;
      const exchange = {
        route: request.routeOptions.url ?? "other",
        status: reply.statusCode,
        code,
        seconds,
        audioSeconds,
      };
      this.record(exchange, fault);
    });
    const { origins } = setup.access;
    if (origins.length > 0) {
      const origin = origins.includes("*") ? "*" : origins;
      app.register(cors, { origin, methods: ["GET", "POST"], exposedHeaders: ["Retry-After"], maxAge: 600 });
    }
  }

  private addRoutes(): void {
    const { app, metrics } = this;
    const { access, model, site } = this.setup;
    const api = describeApi(access.token !== undefined);
    const unknown = (): Refusal => new Refusal(404, "There is nothing here. /openapi.json describes the API.");
    for (const url of [SCORE, CHOOSE]) {
      app.post(url, (request, reply) => this.answerForm(request, reply, url === CHOOSE));
      app.route({
        method: ["GET", "PUT", "PATCH", "DELETE"],
        url,
        async handler(_, reply) {
          reply.header("allow", "POST");
          throw new Refusal(405, `${url} takes POST, with the multipart fields "audio" and "text".`);
        },
      });
    }
    for (const url of AZURE_PATHS) {
      // The usual type, "audio/wav; codecs=audio/pcm", is not valid HTTP. The bytes tell the format anyway.
      const onRequest = async ({ raw }: FastifyRequest): Promise<void> => {
        raw.headers["content-type"] = "application/octet-stream";
      };
      app.post(url, { onRequest }, (request, reply) => this.answerAzure(request, reply));
    }
    app.get(LIVE, async (_, reply) => {
      reply.header("upgrade", "websocket");
      throw new Refusal(426, `${LIVE} takes a WebSocket.`);
    });
    app.get("/healthz", async () => ({ status: "ok", version: manifest.version, model: model.name }));
    app.get("/openapi.json", async () => api);
    app.get("/metrics", (request, reply) => {
      checkToken(request.headers, access);
      reply.type(metrics.registry.contentType);
      return metrics.registry.metrics();
    });
    app.get<{ Params: { name: string } }>(`/models/:name/${ENCODER_FILE}`, async (request, reply) => {
      const file = await this.setup.encoderOf?.(request.params.name);
      if (!file) throw unknown();
      return serveRange(file, request, reply);
    });
    app.get<{ Params: { "*": string } }>("/*", async (request, reply) => {
      const body = await serveFile(site, `/${request.params["*"]}`, request, reply);
      if (!body) throw unknown();
      return body;
    });
    app.setNotFoundHandler(() => Promise.reject(unknown()));
  }

  private answerForm(request: FastifyRequest, reply: FastifyReply, choosing: boolean): Promise<string> {
    const { access, model, defaults } = this.setup;
    const notes = this.notesOf(request);
    checkOrigin(request.headers, access);
    checkToken(request.headers, access);
    return this.admitted(request, reply, async (ticket, gone) => {
      const asked = new ScoreRequest(await readForm(request.raw, ticket.receive, gone), queryOf(request), choosing);
      notes.id = asked.id;
      const { format } = asked;
      const answer = await this.ask({ ...asked.item(), options: asked.options(model, defaults) }, ticket, gone);
      if (isFailure(answer)) throw new WebgopError(answer.error.code, answer.error.message);
      notes.audioSeconds = answer.duration;
      reply.type(format.contentType);
      return "choices" in answer ? `${JSON.stringify(answer)}\n` : renderOne(format, answer);
    });
  }

  /** Azure's REST call for short audio. What was not speech is an answer there, and not an error. */
  private answerAzure(request: FastifyRequest, reply: FastifyReply): Promise<object> {
    const { access, model, defaults } = this.setup;
    const query = queryOf(request);
    checkOrigin(request.headers, access);
    checkKey(request.headers, query, access);
    const options = optionsFor(query.get("language"), model, defaults);
    const assessment = assessmentOf(request.headers);
    return this.admitted(request, reply, async (ticket, gone) => {
      const bytes = await readBody(request.raw, ticket.receive, gone);
      const job = { id: randomUUID().replaceAll("-", ""), text: assessment.referenceText, bytes, options };
      const outcome = (await this.ask(job, ticket, gone)) as Outcome;
      const answer = toAssessed(outcome, assessment);
      if (!isFailure(outcome)) this.notesOf(request).audioSeconds = outcome.duration;
      else if (answer.RecognitionStatus === "Error") {
        const error = new WebgopError(outcome.error.code, outcome.error.message);
        throw statusOf(error) === 422 ? new Refusal(400, error.message, error.code) : error;
      }
      return answer;
    });
  }

  /** Runs `work` within the limits, with a signal that aborts if the client goes. */
  private async admitted<T>(
    request: FastifyRequest,
    reply: FastifyReply,
    work: (ticket: Ticket, gone: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const ticket = this.admission.admit(Number(request.headers["content-length"] ?? 0));
    try {
      return await this.connections.attend(reply.raw, (gone) => work(ticket, gone));
    } finally {
      ticket.release();
    }
  }

  private ask(job: Job, ticket: Ticket, gone: AbortSignal): Promise<Answer> {
    const { limits, scoring } = this.setup;
    ticket.enqueue();
    return scoring.ask({ ...job, maxSeconds: limits.audioSeconds }, { signal: gone }).catch((error: unknown) => {
      if (error !== gone.reason) this.breaker.trip(error);
      throw error;
    });
  }

  /** Answers with the contract's failure. The cause of a fault of ours goes to the log, not to the client. */
  private refuse(cause: unknown, request: FastifyRequest, reply: FastifyReply): void {
    let error = named(cause);
    const status = statusOf(error);
    const notes = this.notesOf(request);
    notes.code = error.code;
    if (status >= 500 && !(error instanceof Refusal)) {
      notes.fault = error.message;
      error = new WebgopError(error.code, "The server could not score this. Its log has the cause.");
    }
    if (status === 401) reply.header("www-authenticate", "Bearer");
    if (error.code === "busy") reply.header("retry-after", 1);
    const body = `${JSON.stringify(failure(notes.id ?? DEFAULT_ID, error))}\n`;
    const { raw } = request;
    reply.code(status).type(JSON_TYPE).header("content-length", Buffer.byteLength(body));
    reply.send(raw.complete || raw.destroyed || raw.method === "HEAD" ? body : lingering(body, raw));
  }

  private clientFault(error: unknown): Refusal {
    switch (systemCode(error)) {
      case "ERR_HTTP_REQUEST_TIMEOUT":
        return new Refusal(408, `The request came too slowly. The limit is ${this.setup.limits.uploadSeconds} s.`);
      case "HPE_HEADER_OVERFLOW":
        return new Refusal(431, "The headers or the URL are too long. Send long text in the form.");
      default:
        return new Refusal(400, "The request is not valid HTTP, or was cut short.");
    }
  }

  private notesOf(request: FastifyRequest): Notes {
    const notes = this.notes.get(request) ?? { started: performance.now() };
    this.notes.set(request, notes);
    return notes;
  }
}

function queryOf({ url }: FastifyRequest): URLSearchParams {
  return new URLSearchParams(/\?.*/s.exec(url)?.[0]);
}

/** The framework's own errors carry a status. */
function named(error: unknown): WebgopError {
  if (error instanceof WebgopError) return error;
  const { statusCode = 500 } = Object(error) as { statusCode?: number };
  return statusCode < 500 ? new Refusal(statusCode, messageOf(error)) : new WebgopError("internal", messageOf(error));
}
