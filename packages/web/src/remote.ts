/** Workers behind comlink, with errors that keep their code and calls that fail when the worker does. */
import { type ErrorCode, messageOf, WebgopError } from "@webgop/core/errors";
import { startThread } from "@webgop/kernels/wasm/browser-thread";
import type { WorkerHandle, WorkerSetup } from "@webgop/kernels/wasm/threads";
import { expose, type Remote, type TransferHandler, transferHandlers, wrap } from "comlink";

transferHandlers.set("throw", {
  ...(transferHandlers.get("throw") as TransferHandler<unknown, unknown>),
  serialize(thrown: unknown) {
    const { value } = thrown as { value: unknown };
    return [{ code: value instanceof WebgopError ? value.code : "internal", message: messageOf(value) }, []];
  },
  deserialize(sent: unknown) {
    const { code, message } = sent as { code: ErrorCode; message: string };
    throw new WebgopError(code, message);
  },
});

export interface Connection<Api> {
  call<T>(work: (api: Remote<Api>) => Promise<T>): Promise<T>;
  stop(): void;
}

/** A worker's side. Coming through here, it sends errors in the form above. */
export function serve(api: object): void {
  expose(api);
}

/** Starts a compute thread, or with no `start` ends it. Comlink ignores it, since it has no `id`. */
interface ThreadOrder {
  thread: number;
  start?: { source: string; setup: WorkerSetup };
}

let threadsOrdered = 0;

/**
 * A worker's side: the page starts and ends its compute threads for it. If a worker and one nested in it are terminated
 * at about the same time, Chromium may keep both, with their memory, for the life of the page.
 */
export function startThreadInPage(source: string, setup: WorkerSetup): WorkerHandle {
  const thread = threadsOrdered++;
  const send = (order: ThreadOrder): void => postMessage(order);
  send({ thread, start: { source, setup } });
  return { stop: () => send({ thread }) };
}

/** Serves `startThreadInPage`. Gives a function that ends the threads for good. */
function hostThreads(worker: Worker): () => void {
  const threads = new Map<number, WorkerHandle>();
  worker.onmessage = ({ data: { thread, start } }: MessageEvent<Partial<ThreadOrder>>) => {
    if (thread === undefined) return;
    threads.get(thread)?.stop();
    threads.delete(thread);
    try {
      if (start) threads.set(thread, startThread(start.source, start.setup));
    } catch {
      // A policy may forbid it. The worker then takes the thread's tasks itself.
    }
  };
  return () => {
    worker.onmessage = null;
    for (const each of threads.values()) each.stop();
    threads.clear();
  };
}

/** `cure` is for a worker that will not start, since browsers do not say why. */
export function connect<Api>(url: string, cure: string): Connection<Api> {
  const failure = (cause: string): WebgopError => new WebgopError("worker-failed", `The scoring worker ${cause}`);
  let worker: Worker;
  try {
    worker = new Worker(url, { type: "module", name: "webgop" });
  } catch {
    throw failure(`did not start. ${cure}`);
  }
  const api = wrap<Api>(worker);
  const endThreads = hostThreads(worker);
  const pending = new Set<(error: WebgopError) => void>();
  let ended: WebgopError | undefined;
  function end(error: WebgopError): void {
    ended ??= error;
    worker.terminate();
    endThreads();
    for (const reject of pending) reject(ended);
  }
  worker.onerror = (event) => {
    event.preventDefault();
    end(failure(event.message ? `crashed: ${event.message}` : `did not start. ${cure}`));
  };
  return {
    call: (work) =>
      new Promise((resolve, reject) => {
        if (ended) throw ended;
        pending.add(reject);
        work(api)
          .then(resolve, reject)
          .finally(() => pending.delete(reject));
      }),
    stop: () => end(failure("was stopped. Try again.")),
  };
}
