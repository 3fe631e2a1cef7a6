import {
  FORMATS,
  type FormatName,
  fileNameFor,
  REPORT_LIMITS,
  renderAll,
  renderOne,
} from "@webgop/core/formats/output";
import { sum } from "@webgop/core/math/numeric";
import type { Outcome } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "./icon.tsx";
import { saveFile } from "./save-file.ts";

interface Props {
  outcomes: Outcome | Outcome[];
  /** The recordings, one for each outcome. */
  files: File[];
}

const bytesOf = (file: File): Promise<Uint8Array | undefined> =>
  file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => undefined,
  );

/** The command line's formats, for one outcome or for many. */
export function Downloads({ outcomes, files }: Props): VNode {
  const many = Array.isArray(outcomes);
  const [name, setName] = useState<FormatName>(many ? "summary-csv" : "json");
  const [withAudio, setWithAudio] = useState(false);
  const audible = name === "html" && sum(files.map(({ size }) => size)) <= REPORT_LIMITS.audioBytes;
  async function save(): Promise<void> {
    const format = FORMATS[name];
    const attachments = await Promise.all(
      files.map(async (file) => ({ file: file.name, audio: audible && withAudio ? await bytesOf(file) : undefined })),
    );
    const text = many ? renderAll(format, outcomes, attachments) : renderOne(format, outcomes, attachments[0]);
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
      {audible && (
        <label class="check">
          <input type="checkbox" checked={withAudio} onChange={() => setWithAudio(!withAudio)} />
          With audio
        </label>
      )}
      <button type="button" class="button small" onClick={save}>
        <Icon name="download" />
        {many ? "Download all" : "Download"}
      </button>
    </div>
  );
}
