import { TIER_LABELS, tierOf } from "@webgop/core/result/display";
import { keepOverruled } from "@webgop/core/result/overrule";
import type { Posteriorgram, Result } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { wavFile } from "../../audio/wav-file.ts";
import { explain } from "../../practice/wording.ts";
import type { Session } from "../../scoring/session.ts";
import { Downloads } from "../controls/downloads.tsx";
import { Icon, Mark } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { saveFile } from "../controls/save-file.ts";
import { Table } from "../controls/table.tsx";
import type { Reading } from "../state/use-practice.ts";
import { drawPosteriors, POSTERIOR_ROW, POSTERIOR_TOP } from "./draw.ts";
import { METHOD_NOTES } from "./methods.ts";
import { stretchOf, TimeCanvas, type View } from "./time-canvas.tsx";

/** A chapter's thousands of rows at once would stall the page. */
const PAGE_ROWS = 200;

function GopTable({ result }: { result: Result }): VNode {
  const [limit, setLimit] = useState(PAGE_ROWS);
  const rows = result.words.flatMap((word) => word.phones.map((phone, i) => ({ word, phone, first: i === 0 })));
  const methods = [...new Set(rows.flatMap(({ phone }) => Object.keys(phone.gop)))];
  return (
    <>
      <Table label="GOP values for each phone" columns={["Phone", "Word", "Start", "End", "Points", ...methods]}>
        {rows.slice(0, limit).map(({ word, phone, first }, i) => (
          <tr key={i} class={first ? "first" : undefined}>
            <th scope="row">
              {phone.phone} <span class="hint">{phone.ipa}</span>
              {tierOf(phone) !== "correct" && <Mark tier={tierOf(phone)} />}
              <span class="unseen">{TIER_LABELS[tierOf(phone)]}</span>
            </th>
            <td class="text">{first ? word.text : <span class="unseen">{word.text}</span>}</td>
            <td>{phone.start?.toFixed(2) ?? "–"}</td>
            <td>{phone.end?.toFixed(2) ?? "–"}</td>
            <td>{phone.score.toFixed(1)}</td>
            {methods.map((method) => (
              <td key={method}>{phone.gop[method]?.toFixed(3) ?? "–"}</td>
            ))}
          </tr>
        ))}
      </Table>
      {rows.length > limit && (
        <button type="button" class="button small more" onClick={() => setLimit(limit + PAGE_ROWS)}>
          Show more of {rows.length} phones
        </button>
      )}
      <dl class="methods">
        {methods
          .filter((method) => method in METHOD_NOTES)
          .map((method) => (
            <div key={method}>
              <dt>{method}</dt> <dd>{METHOD_NOTES[method]}</dd>
            </div>
          ))}
      </dl>
    </>
  );
}

function HeatMap({ result, posteriors }: { result: Result; posteriors: Posteriorgram }): VNode {
  const draw = useCallback((view: View) => drawPosteriors(view, posteriors, result.words), [result, posteriors]);
  return (
    <div class="heat-map">
      <ol aria-hidden="true" style={{ paddingTop: `${POSTERIOR_TOP}px`, lineHeight: `${POSTERIOR_ROW}px` }}>
        {posteriors.phones.map((phone) => (
          <li key={phone}>{phone}</li>
        ))}
      </ol>
      <TimeCanvas
        label="Heat map of each phone's posterior probability over time"
        stretch={stretchOf(result)}
        height={POSTERIOR_TOP + posteriors.phones.length * POSTERIOR_ROW + 1}
        draw={draw}
      />
    </div>
  );
}

/** For researchers. Every method and the posteriors cost time, so they are computed only when this is opened. */
export function Details({ reading, session }: { reading: Reading; session: Session }): VNode {
  const { result, audio, strictness, device, milliseconds } = reading;
  const [full, setFull] = useState<Result | "pending" | Error>();

  async function load(): Promise<void> {
    setFull("pending");
    try {
      const options = { id: result.id, strictness, methods: "all" as const, posteriors: true };
      setFull((await session.score(audio, result.text, options)).result);
    } catch (error) {
      setFull(new Error(explain(error)));
    }
  }

  const loaded = typeof full === "object" && !(full instanceof Error) ? full : undefined;
  const file = useMemo(() => (audio instanceof File ? audio : wavFile(audio, "recording.wav")), [audio]);
  const facts = {
    Model: loaded && loaded.model !== result.model ? `${result.model}; below, ${loaded.model}` : result.model,
    Backend: device.description,
    "Time taken": `${Math.round(milliseconds)} ms for ${result.duration.toFixed(1)} s of audio`,
  };
  return (
    <details
      class="card details"
      onToggle={(event) => event.currentTarget.open && !loaded && full !== "pending" && load()}
    >
      <summary>
        <h2>Details</h2>
        <span class="hint">Every GOP method, phone posteriors and downloads</span>
        <Icon name="down" />
      </summary>
      <div class="details-head">
        <dl class="facts">
          {Object.entries(facts).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <button type="button" class="button small" onClick={() => saveFile(file.name, file.type, file)}>
          <Icon name="download" />
          Save the recording
        </button>
        {full !== "pending" && <Downloads outcomes={loaded ? keepOverruled(loaded, result) : result} files={[file]} />}
      </div>
      {full instanceof Error && <Notice kind="problem">{full.message}</Notice>}
      <p role="status" class="hint">
        {full === "pending" && "Computing every method…"}
      </p>
      {loaded && (
        <>
          <h3>Goodness of pronunciation</h3>
          <p class="hint">
            A column for each method: scroll sideways for them all. Higher is better, except where its note below says
            otherwise.
          </p>
          <GopTable result={loaded} />
          <h3>Phone posteriors</h3>
          <p class="hint">Stronger colour is more probable. Boxes show the phones that the text expects.</p>
          {loaded.posteriors && <HeatMap result={loaded} posteriors={loaded.posteriors} />}
        </>
      )}
    </details>
  );
}
