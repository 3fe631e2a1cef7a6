import type { VNode } from "preact";
import type { Status } from "../../scoring/session.ts";
import type { Device } from "../../scoring/worker.ts";
import { Notice } from "../controls/notice.tsx";

const REASONS: Record<NonNullable<Device["reason"]>, string> = {
  "no-webgpu": "This browser offers no WebGPU, so scoring runs on the processor, with the same results.",
  "software-adapter": "No graphics card was found, so scoring runs on the processor, with the same results.",
  "little-work": "Scoring runs on the processor, and moves to the graphics card when that is faster.",
  "gpu-fault": "The graphics card failed a test, so scoring runs on the processor.",
  "device-lost": "The graphics card stopped responding, so scoring now runs on the processor.",
};

export function EngineLine({ status }: { status: Status }): VNode {
  let text = status.state === "loading" ? "Loading the speech model…" : "The speech model is not loaded.";
  if (status.state === "ready") {
    const { backend, reason } = status.device;
    const where = `Scoring runs on ${backend === "webgpu" ? "WebGPU" : "WebAssembly"}.`;
    text = `${status.offline ? "Ready, and works offline." : "Ready."} ${reason ? REASONS[reason] : where}`;
  }
  return (
    <p class={`engine ${status.state}`} role="status">
      {text}
    </p>
  );
}

interface FailureProps {
  message: string;
  onRetry(): void;
  /** Given when the model that failed is not the default. */
  onUseDefault?(): void;
}

export function ModelFailure({ message, onRetry, onUseDefault }: FailureProps): VNode {
  return (
    <Notice kind="problem">
      <p>
        <strong>The speech model did not load.</strong> {message}
      </p>
      <button type="button" class="button small" onClick={onRetry}>
        Try again
      </button>{" "}
      {onUseDefault && (
        <button type="button" class="button small" onClick={onUseDefault}>
          Use the usual model
        </button>
      )}
    </Notice>
  );
}

export function ModelProgress({ share }: { share: number }): VNode {
  return (
    <label class="model-progress">
      Loading the model
      <progress value={share} />
      <span aria-hidden="true">{Math.round(100 * share)}%</span>
    </label>
  );
}
