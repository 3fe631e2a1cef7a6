import { models } from "generated:site";
import { megabytes } from "@webgop/core/hub/megabytes";
import type { VNode } from "preact";
import { languageOfModel } from "../../practice/language.ts";
import type { Status } from "../../scoring/session.ts";
import type { Settings } from "../../settings.ts";
import { Choice } from "../controls/choice.tsx";
import { Dialog } from "../controls/dialog.tsx";
import { EngineLine } from "../engine/engine-status.tsx";

interface Props {
  settings: Settings;
  status: Status;
  modelPanel?: VNode;
  onChange(change: Partial<Settings>): void;
  onClose(): void;
}

export function SettingsDialog({ settings, status, modelPanel, onChange, onClose }: Props): VNode {
  const { accents } = languageOfModel(settings.model);
  return (
    <Dialog title="Settings" onClose={onClose}>
      <div class="dialog-body settings">
        <Choice
          legend="Feedback"
          hint="Strict points out more slips, and is wrong about more of them."
          options={[
            ["lenient", "Gentle"],
            ["normal", "Normal"],
            ["strict", "Strict"],
          ]}
          value={settings.strictness}
          onChange={(strictness) => onChange({ strictness })}
        />
        {accents && (
          <Choice
            legend="Accent"
            hint="The pronunciation that you are learning."
            options={Object.entries(accents).map(([accent, { name }]) => [accent, name])}
            value={settings.accent}
            onChange={(accent) => onChange({ accent })}
          />
        )}
        <Choice
          legend="Speech model"
          hint="“compact” is quick, and suits most people. “accurate” tells close sounds apart better, is slower, and asks before it downloads. “gmm” is the classic method, for research. For Chinese, choose “mandarin”, or “mandarin-compact”, which needs no download and misses more."
          options={models.map(({ name, bytes, encoder }) => [
            name,
            `${name}, ${megabytes(bytes + (encoder?.bytes ?? 0))}`,
          ])}
          value={settings.model}
          onChange={(model) => onChange({ model })}
        />
        {modelPanel}
        <Choice
          legend="Run on"
          hint="Automatic takes a graphics card when that is faster."
          options={[
            ["auto", "Automatic"],
            ["webgpu", "WebGPU"],
            ["wasm", "WebAssembly"],
          ]}
          value={settings.backend}
          onChange={(backend) => onChange({ backend })}
        />
        <EngineLine status={status} />
      </div>
    </Dialog>
  );
}
