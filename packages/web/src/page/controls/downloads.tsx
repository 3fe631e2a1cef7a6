import { FORMATS, type FormatName, fileNameFor, renderAll, renderOne } from "@webgop/core/formats/output";
import type { Outcome } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "./icon.tsx";
import { saveFile } from "./save-file.ts";

/** The command line's formats, for one outcome or for many. */
export function Downloads({ outcomes }: { outcomes: Outcome | Outcome[] }): VNode {
  const [name, setName] = useState<FormatName>("json");
  const many = Array.isArray(outcomes);
  function save(): void {
    const format = FORMATS[name];
    const text = many ? renderAll(format, outcomes) : renderOne(format, outcomes);
    saveFile(fileNameFor(many ? "results" : outcomes.id, format), format.contentType, text);
  }
  return (
    <div class="downloads">
      <select
        aria-label={many ? "Format for all files" : "Format"}
        value={name}
        onChange={(event) => setName(event.currentTarget.value as FormatName)}
      >
        {Object.values(FORMATS)
          .filter(({ filePerUtterance }) => !(many && filePerUtterance))
          .map((format) => (
            <option key={format.name} value={format.name}>
              {format.label}
            </option>
          ))}
      </select>
      <button type="button" class="button small" onClick={save}>
        <Icon name="download" />
        {many ? "Download all" : "Download"}
      </button>
    </div>
  );
}
