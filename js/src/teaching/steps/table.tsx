// The table that grows: lines inside its cells, and margins to the right and below.

import { useLayoutEffect, useRef } from "preact/hooks";
import { shortened } from "../../ui/words";
import type { Margin, Worksheet } from "../../wire/messages";
import { type Grid, neighbour } from "./grid";
import { highlightedCells } from "./highlights";
import { type Figure, idOf, type Shown, textAt } from "./worksheet";

interface Props {
  sheet: Worksheet;
  shown: Shown;
  grid: Grid;
  step: number;
  precision: number;
  /** The figure that a click or a key chose, and the one whose formula is on show. */
  chosen: Figure;
  explained: Figure;
  onChoose(figure: Figure): void;
  onPoint(figure: Figure | null): void;
}

export function GrowingTable(props: Props) {
  const { sheet, shown, grid, step, precision, chosen, explained, onChoose, onPoint } = props;
  const { lines, margins } = shown;
  const { rows, columns } = sheet.labels;
  const highlights = highlightedCells(sheet, shown, explained);
  const scroller = useRef<HTMLDivElement>(null);
  const elementOf = (figure: Figure) =>
    scroller.current?.querySelector<HTMLElement>(`[data-figure="${idOf(figure)}"]`);

  // In a narrow cell, the margins that a step adds may lie beyond the right edge.
  useLayoutEffect(() => {
    const [area, example] = [scroller.current, elementOf(chosen)];
    if (!area || !example) return;
    if (example.offsetLeft + example.offsetWidth > area.clientWidth)
      area.scrollLeft = area.scrollWidth;
  }, []);

  const onKeyDown = (event: KeyboardEvent) => {
    const next = neighbour(grid, chosen, event.key);
    if (!next) return;
    event.preventDefault();
    onPoint(null);
    elementOf(next)?.focus();
  };
  /** The cell in grid column `x`. A figure that this step adds is bold, in its set's colour. */
  const cell = (figure: Figure | null, x: number, lineIsNew: boolean) => {
    const margin: Margin | undefined = margins[x - columns.length];
    const edge = margin && margin.dim < 2 ? "caw-edge" : "";
    if (!figure) return <td key={x} class={edge} />;
    const id = idOf(figure);
    const set = figure.place === "cell" ? figure.kind : figure.place;
    const isNew = margin ? margin.step === step : lineIsNew;
    const emphasis = isNew ? `caw-fresh caw-of-${set}` : "caw-quiet";
    return (
      <td
        key={x}
        class={`${edge} ${emphasis}`}
        tabindex={id === idOf(chosen) ? 0 : -1}
        aria-current={id === idOf(explained)}
        data-figure={id}
        data-tone={highlights.get(id)}
        onFocus={() => onChoose(figure)}
        onPointerMove={() => {
          if (id !== idOf(explained)) onPoint(figure);
        }}
      >
        {textAt(sheet, figure, precision)}
      </td>
    );
  };

  return (
    <div
      class="caw-scroller"
      ref={scroller}
      onScroll={({ currentTarget: area }) =>
        area.toggleAttribute("data-scrolled", area.scrollLeft > 0)
      }
    >
      <table
        class="caw-figures caw-growing"
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's own grid pattern.
        role="grid"
        aria-label="Worksheet. Arrow keys go from figure to figure."
        aria-readonly="true"
        onKeyDown={onKeyDown}
        onPointerLeave={() => onPoint(null)}
      >
        <Head sheet={sheet} margins={margins} />
        {rows.map((label, row) => (
          <tbody key={row}>
            {lines.map((line, n) => (
              <tr key={line.kind}>
                <th class="caw-stub" scope="row" aria-label={`${label}, ${line.name}`}>
                  <div class="caw-of-rows">
                    {n === 0 && <Label text={label} />}
                    <i>{line.name}</i>
                  </div>
                </th>
                {grid[row * lines.length + n].map((each, x) =>
                  cell(each, x, n > 0 && line.steps[0] === step),
                )}
              </tr>
            ))}
          </tbody>
        ))}
        <tfoot>
          {margins.map((margin, n) => {
            const cells = grid[rows.length * lines.length + n].map((each, x) =>
              cell(each, x, margin.step === step),
            );
            return (
              <tr key={n}>
                <th class="caw-stub" scope="row">
                  {margin.name} {margin.dim || ""}
                </th>
                {cells.slice(0, columns.length)}
                {n > 0 && (
                  <td class="caw-edge caw-corner-name" colSpan={n}>
                    {margin.corner?.[0]}
                  </td>
                )}
                {cells[columns.length + n]}
              </tr>
            );
          })}
        </tfoot>
      </table>
    </div>
  );
}

function Head({ sheet, margins }: { sheet: Worksheet; margins: Margin[] }) {
  const byDimension = margins.filter(({ dim }) => dim);
  return (
    <thead>
      <tr>
        <th class="caw-stub caw-quiet" scope="col" rowSpan={2}>
          <Label text={sheet.names.rows} />
        </th>
        {sheet.labels.columns.map((label, column) => (
          <th key={column} class="caw-of-columns caw-wraps" scope="col" rowSpan={2}>
            <Label text={label} />
          </th>
        ))}
        {margins.map(
          ({ kind, name, dim }) =>
            dim < 2 && (
              <th
                key={kind}
                class={dim ? "caw-edge caw-spanning" : "caw-edge"}
                scope="col"
                rowSpan={dim ? 1 : 2}
                colSpan={margins.filter((each) => each.kind === kind).length}
              >
                {name}
              </th>
            ),
        )}
      </tr>
      <tr class="caw-dims">
        {byDimension.map(({ kind, dim }) => (
          <th key={kind + dim} class={dim < 2 ? "caw-edge" : ""} scope="col">
            {dim}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function Label({ text }: { text: string }) {
  return <bdi title={text}>{shortened(text, 24)}</bdi>;
}
