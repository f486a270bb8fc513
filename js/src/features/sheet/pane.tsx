import { useComputed } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Session } from "../../state/session";
import { selectionOf } from "../../state/view";
import { Button } from "../../ui/button";
import { withModifier } from "../../ui/events";
import { Select } from "../../ui/fields";
import { Pane, Problem } from "../../ui/pane";
import { choose } from "../../ui/selector";
import { dimensionsNamed } from "../../ui/words";
import type { View } from "../../wire/messages";
import { type SheetMessage, type Side, unpackRows } from "../../wire/messages";
import { isCellSelected } from "../residuals/residuals";
import { cellKey, Datasheet, shades } from "./datasheet";
import { readBlock } from "./entry";
import { orderOf } from "./order";

const SHADES = {
  "": "nothing",
  independence: "residual from independence",
  map: "residual from the map",
};

/** The table of counts. An edit goes to the kernel, which fits the analysis again. */
export function SheetPane({ session }: { session: Session }) {
  const datasheet = useMemo(() => new Datasheet(session), [session]);
  const { sheet } = session.scene;
  const shade = session.view.shade.value;
  const [scroller, refusal] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  // The table opens under the map, which may be off screen. A page that is loading must not jump.
  useLayoutEffect(() => {
    const pane = scroller.current?.parentElement;
    if (pane?.closest(".caw")?.matches(":hover, :focus-within"))
      pane.scrollIntoView({ block: "nearest" });
  }, []);
  useLayoutEffect(() => {
    if (datasheet.problem.value) refusal.current?.scrollIntoView({ block: "nearest" });
  }, [datasheet.problem.value]);
  if (typeof sheet === "string") {
    return (
      <Pane name="Table" kind="sheet">
        <p class="caw-note">{sheet}</p>
      </Pane>
    );
  }
  const orders = session.scene.singular.map((_, k): [string, string] => [
    `${k + 1}`,
    `dimension ${k + 1}`,
  ]);
  const controls = (
    <span class="caw-group">
      <label>
        Order{" "}
        <Select
          value={`${session.view.table_order.value ?? ""}`}
          choices={[["", "as given"], ...orders]}
          onChange={(dim) => session.set({ table_order: dim ? Number(dim) : null })}
        />
      </label>
      <label>
        Shade by{" "}
        <Select
          value={shade ?? ""}
          choices={Object.entries(SHADES)}
          onChange={(by) => session.set({ shade: (by || null) as View["shade"] })}
        />
      </label>
    </span>
  );
  const reference =
    shade === "map"
      ? `${dimensionsNamed(session.view.dims.value)} would give`
      : "independence would give";
  return (
    <Pane name="Table" kind="sheet" aside={controls}>
      <div class="caw-scroll" ref={scroller}>
        <Grid session={session} sheet={sheet} datasheet={datasheet} />
      </div>
      <div ref={refusal}>
        <Problem text={datasheet.problem.value}>
          {datasheet.drafts.value.size > 0 && (
            <Button kind="link" onClick={() => datasheet.discard()}>
              Put the counts back
            </Button>
          )}
        </Problem>
      </div>
      <p class="caw-note">
        {session.store.live
          ? "Type a count and press Enter, or paste a block. Undo takes an edit back."
          : "The table is read-only here: fitting it again needs a Python kernel."}
        {shade && ` Green (+) is more than ${reference}; orange (−) is less.`}
      </p>
    </Pane>
  );
}

/** The sign repeats the colour of a cell's shade, unless that is too pale to matter. */
function signOf(shade: number): string | undefined {
  if (Math.abs(shade) < 0.1) return undefined;
  return shade > 0 ? "+" : "−";
}

interface GridProps {
  session: Session;
  sheet: SheetMessage;
  datasheet: Datasheet;
}

function Grid({ session, sheet, datasheet }: GridProps) {
  const values = useMemo(() => unpackRows(sheet.values), [sheet]);
  const shading = useComputed(() => shades(session)).value;
  const { labels, points } = sheet;
  const order = orderOf(session, sheet);
  const selected = session.selected.value;

  const head = (side: Side, line: number) => {
    const point = { set: session.scene.sets[side], index: points[side][line] };
    return (
      <th
        key={line}
        scope={side === "rows" ? "row" : "col"}
        data-side={side}
        data-aside={point.index < 0 || point.index >= point.set.active}
      >
        <Button
          hint={labels[side][line]}
          pressed={selected[side].has(point.index)}
          off={point.index < 0}
          onClick={(event) => choose(session, selectionOf([point]), event)}
        >
          <bdi>{labels[side][line]}</bdi>
        </Button>
      </th>
    );
  };

  const cell = (row: number, column: number) => {
    const key = cellKey(row, column);
    const draft = datasheet.drafts.value.get(key);
    const kept = Number.isNaN(values[row][column]) ? "" : `${values[row][column]}`;
    const shade = shading.get(cellKey(points.rows[row], points.columns[column])) ?? 0;
    const tint = `color-mix(in srgb, var(--caw-${shade > 0 ? "more" : "less"}) ${Math.min(Math.abs(shade), 1) * 60}%, transparent)`;
    const enter = () => {
      const typed = datasheet.drafts.peek().get(key);
      if (typed?.state !== "typed") return;
      if (typed.text.trim() === kept) datasheet.discard(key);
      else datasheet.enter(sheet, row, column, [[typed.text]]);
    };
    const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement }) => {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      // While there is typing to take back, Ctrl+Z is the field's own.
      if (draft && (event.key === "Escape" || event.key === "z")) event.stopPropagation();
      if (event.key === "Escape") datasheet.discard(key);
      if (!step || withModifier(event)) return;
      event.preventDefault();
      enter();
      if (datasheet.drafts.peek().get(key)?.state === "refused") return;
      const next = `[data-cell="${cellKey(order.rows[order.rows.indexOf(row) + step], column)}"]`;
      event.currentTarget.closest("table")?.querySelector<HTMLElement>(next)?.focus();
    };
    return (
      <td
        key={column}
        style={shade ? { backgroundColor: tint } : undefined}
        data-sign={signOf(shade)}
        data-selected={isCellSelected(selected, points.rows[row], points.columns[column])}
      >
        <input
          value={draft?.text ?? kept}
          size={Math.max(kept.length, 3)}
          inputMode="decimal"
          readOnly={!session.store.live}
          aria-label={`${labels.rows[row]}, ${labels.columns[column]}`}
          aria-invalid={draft?.state === "refused" || undefined}
          data-cell={key}
          data-state={draft?.state}
          onInput={(event) => datasheet.type(row, column, event.currentTarget.value)}
          onFocus={(event) => event.currentTarget.select()}
          onBlur={enter}
          onKeyDown={onKeyDown}
          onPaste={(event) => {
            const block = readBlock(event.clipboardData?.getData("text/plain") ?? "");
            if (!session.store.live || block.flat().length < 2) return;
            event.preventDefault();
            datasheet.enter(sheet, row, column, block);
          }}
        />
      </td>
    );
  };

  return (
    <table>
      <thead>
        <tr>
          <td />
          {order.columns.map((column) => head("columns", column))}
        </tr>
      </thead>
      <tbody>
        {order.rows.map((row) => (
          <tr key={row}>
            {head("rows", row)}
            {order.columns.map((column) => cell(row, column))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
