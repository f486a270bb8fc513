import { useSignal } from "@preact/signals";
import type { Store } from "../../state/store";
import { Button } from "../../ui/button";
import { withModifier } from "../../ui/events";
import { Check, Select } from "../../ui/fields";
import { Problem } from "../../ui/pane";
import type { HowToRead } from "../../wire/messages";
import type { Request } from "../../wire/outbox";

/** Jupyter drops a connection whose message passes 10 MB, and base64 adds a third. */
const MOST_BYTES = 7_000_000;

/** The keywords of read_table, which its errors name, each with an example or its choices. */
const FIELDS: Record<string, string | string[]> = {
  sep: ";",
  decimal: ",",
  thousands: ".",
  encoding: "cp1252",
  sheet: "Sheet2",
  cells: "B3:F20",
  row_block: "Question 1",
  column_block: "Age",
  header_rows: "1",
  label_columns: "1",
  totals: ["keep"],
  corner: ["True", "False"],
};

const SHAPES: [boolean | null, string][] = [
  [false, "a table of counts"],
  [true, "a survey’s records"],
  [null, "either: detect it"],
];

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** A file, pasted cells or a data set. What was offered stays in place if it cannot be read. */
export function Opener({ store, onDone }: { store: Store; onDone(): void }) {
  const reading = useSignal<HowToRead>({ options: {}, empty_as_zero: false, records: null });
  const text = useSignal("");
  const problem = useSignal<string | null>(null);
  const last = useSignal<(() => void) | null>(null);

  const send = async (request: Request) => {
    problem.value = null;
    problem.value = await store.ask(request);
    if (!problem.value) onDone();
  };
  const offer = (attempt: () => void) => {
    last.value = attempt;
    attempt();
  };
  const upload = (file: File | undefined) =>
    file &&
    offer(async () => {
      if (file.size > MOST_BYTES) {
        problem.value = `That is ${(file.size / 1e6).toFixed(1)} MB, and up to ${MOST_BYTES / 1e6} MB can be sent from here. Put the file beside the notebook, and use explore("its name").`;
        return;
      }
      try {
        const base64 = await base64Of(file);
        await send({ kind: "file", name: file.name, base64, ...reading.value });
      } catch {
        problem.value = `The browser cannot read ${file.name}. Choose it again.`;
      }
    });
  const paste = () => offer(() => send({ kind: "paste", text: text.value, ...reading.value }));
  const change = (changes: Partial<HowToRead>) => {
    reading.value = { ...reading.value, ...changes };
  };
  const busy = store.waiting.value;
  const shown = store.shared.value?.scene.value;

  return (
    <section class="caw-opener" aria-label="Open a table">
      <div class="caw-heading">
        <span class="caw-title">Open a table or a survey</span>
        {shown && (
          <div class="caw-group">
            {shown.opened_as && (
              <Button
                kind="link"
                off={busy}
                onClick={() => send({ kind: "reopen", records: shown.opened_as !== "records" })}
              >
                Read the present data as {shown.opened_as === "records" ? "a table" : "records"}
              </Button>
            )}
            <Button onClick={onDone}>Back to the map</Button>
          </div>
        )}
      </div>
      <div class="caw-ways">
        <div>
          <b>From a file</b>
          <label class="caw-drop">
            <span>Choose a file, or drop it here</span>
            <span class="caw-note">
              CSV, text, Excel, OpenDocument, SPSS, Stata, R, Parquet or ViSta
            </span>
            <input
              type="file"
              aria-label="File"
              onChange={({ currentTarget: field }) => {
                upload(field.files?.[0]);
                field.value = "";
              }}
            />
          </label>
        </div>
        <div>
          <b>From a spreadsheet</b>
          <textarea
            aria-label="Pasted cells"
            placeholder="Paste cells, with labels"
            wrap="off"
            spellcheck={false}
            // Shift+Enter is about to run the cell, which would lose what was pasted.
            onKeyDown={(event) =>
              event.key === "Enter" && withModifier(event) && text.value && paste()
            }
            value={text.value}
            onInput={(event) => {
              text.value = event.currentTarget.value;
            }}
          />
          <Button kind="framed" off={busy || !text.value.trim()} onClick={paste}>
            Analyse these cells
          </Button>
        </div>
        <div>
          <b>An example</b>
          <div class="caw-menu">
            {Object.entries(store.datasets.value ?? {}).map(([name, words]) => (
              <Button
                key={name}
                kind="link"
                off={busy}
                onClick={() => send({ kind: "dataset", name })}
              >
                {words}
              </Button>
            ))}
          </div>
        </div>
      </div>
      <div class="caw-group" role="group" aria-label="What it holds">
        <span>It holds</span>
        {SHAPES.map(([records, words]) => (
          <Button
            key={words}
            kind="framed"
            pressed={reading.value.records === records}
            onClick={() => {
              change({ records });
              if (problem.value) last.value?.();
            }}
          >
            {words}
          </Button>
        ))}
      </div>
      {busy && <p class="caw-note caw-late">Waiting for the kernel…</p>}
      <Problem text={problem.value} />
      <details open={problem.value ? true : undefined}>
        <summary>Reading options</summary>
        <ReadingOptions reading={reading.value} change={change} />
        {last.value && (
          <Button kind="framed" off={busy} onClick={() => last.value?.()}>
            Read again
          </Button>
        )}
      </details>
    </section>
  );
}

interface ReadingProps {
  reading: HowToRead;
  change(changes: Partial<HowToRead>): void;
}

function ReadingOptions({ reading, change }: ReadingProps) {
  return (
    <>
      <div class="caw-fields">
        <Check on={reading.empty_as_zero} onChange={(on) => change({ empty_as_zero: on })}>
          Empty cells are zero
        </Check>
      </div>
      <div class="caw-fields">
        {Object.entries(FIELDS).map(([name, hint]) => {
          const value = reading.options[name] ?? "";
          const set = (to: string) => change({ options: { ...reading.options, [name]: to } });
          return typeof hint === "string" ? (
            <label key={name}>
              <code>{name}</code>
              <input
                value={value}
                size={7}
                placeholder="detect"
                title={`Such as ${hint}`}
                onInput={(event) => set(event.currentTarget.value)}
              />
            </label>
          ) : (
            <label key={name}>
              <code>{name}</code>
              <Select
                value={value}
                choices={["", ...hint].map((choice) => [choice, choice || "detect"])}
                onChange={set}
              />
            </label>
          );
        })}
      </div>
    </>
  );
}
