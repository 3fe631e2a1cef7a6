import type { WorkerHandle, WorkerSetup } from "./threads.ts";

export function startThread(source: string, setup: WorkerSetup): WorkerHandle {
  const script = new Blob([`onmessage = ({ data }) => (${source})(data);`], { type: "text/javascript" });
  const url = URL.createObjectURL(script);
  const worker = new Worker(url);
  // A worker that cannot start, under a content security policy say, leaves its tasks to the caller.
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(setup);
  return {
    stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
