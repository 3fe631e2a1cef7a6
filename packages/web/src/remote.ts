/** Workers behind comlink, with errors that keep their code and calls that fail when the worker does. */
import { type ErrorCode, messageOf, WebgopError } from "@webgop/core/errors";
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
  const pending = new Set<(error: WebgopError) => void>();
  let ended: WebgopError | undefined;
  function end(error: WebgopError): void {
    ended ??= error;
    worker.terminate();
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
