// The datasheet's entries: what is typed stays on show until the kernel has taken it.

import { signal } from "@preact/signals";
import type { Session } from "../../state/session";
import { quoted } from "../../ui/words";
import type { SheetMessage } from "../../wire/messages";
import { centred, residuals } from "../residuals/residuals";
import { readCount } from "./entry";
import { orderOf } from "./order";

interface Draft {
  text: string;
  state: "typed" | "sent" | "refused";
}

export const cellKey = (row: number, column: number): string => `${row} ${column}`;

export class Datasheet {
  readonly drafts = signal<ReadonlyMap<string, Draft>>(new Map());
  readonly problem = signal<string | null>(null);

  constructor(private readonly session: Session) {}

  type(row: number, column: number, text: string): void {
    this.#write([[cellKey(row, column), { text, state: "typed" }]]);
  }

  /** Take back what was typed in one cell, or in all of them. */
  discard(key?: string): void {
    this.#write((key ? [key] : [...this.drafts.peek().keys()]).map((each) => [each, null]));
    this.problem.value = null;
  }

  /** Enter a block from this cell on, in the order on show: all of it, or none. */
  async enter(sheet: SheetMessage, row: number, column: number, block: string[][]): Promise<void> {
    const { rows, columns } = sheet.labels;
    const order = orderOf(this.session, sheet);
    const [top, left] = [order.rows.indexOf(row), order.columns.indexOf(column)];
    const width = Math.max(...block.map((line) => line.length));
    if (top + block.length > rows.length || left + width > columns.length) {
      const room = `${rows.length - top} × ${columns.length - left}`;
      this.problem.value = `The block is ${block.length} × ${width}, and from this cell there is room for ${room}. Copy the counts without their labels or totals.`;
      return;
    }
    const cells = block.flatMap((line, i) =>
      line.map((text, j) => ({
        row: order.rows[top + i],
        column: order.columns[left + j],
        text,
        count: readCount(text),
      })),
    );
    const show = (state: Draft["state"]) =>
      cells.map((cell): [string, Draft] => [
        cellKey(cell.row, cell.column),
        { text: cell.text, state },
      ]);
    const bad = cells.find(({ count }) => typeof count === "string");
    if (bad) {
      if (cells.length === 1) this.#write(show("refused"));
      const outcome = cells.length > 1 ? " Nothing was pasted." : "";
      this.problem.value = `${quoted(rows[bad.row])} × ${quoted(columns[bad.column])}: ${bad.count}${outcome}`;
      return;
    }
    const sent = show("sent");
    this.#write(sent);
    this.problem.value = null;
    const error = await this.session.store.ask({
      kind: "edit",
      cells: cells.map(({ row, column, count }) => [row, column, count as number]),
    });
    // A cell that was typed in again meanwhile keeps its newer text.
    const unchanged = sent.filter(([key, draft]) => this.drafts.peek().get(key) === draft);
    this.#write(
      unchanged.map(([key, { text }]) => [key, error ? { text, state: "refused" } : null]),
    );
    if (error) this.problem.value = error;
  }

  #write(entries: [string, Draft | null][]): void {
    const drafts = new Map(this.drafts.peek());
    for (const [key, draft] of entries) {
      if (draft) drafts.set(key, draft);
      else drafts.delete(key);
    }
    this.drafts.value = drafts;
  }
}

/**
 * Each cell's standardised residual, as a share of the largest departure from independence, keyed by
 * the cell's two points. Both kinds of shading use that one scale, so a good map leaves a pale table.
 */
export function shades(session: Session): Map<string, number> {
  const { view } = session;
  const cells = session.shared.cells.value;
  if (!cells || !view.shade.value) return new Map();
  const standardised = (values: Float64Array) =>
    values.map((value, n) => value / Math.sqrt(cells.expected[n]));
  const departures = standardised(centred(cells));
  const most = Math.max(...departures.map(Math.abs));
  // The datasheet holds the observed counts, even while others are supposed.
  const revision = session.revision.value;
  const fitted = revision.scene.supposed ? session.shared.unmoved.value : revision;
  const shown =
    view.shade.value === "map"
      ? standardised(residuals(fitted, cells, view.dims.value))
      : departures;
  return new Map(
    Array.from(shown, (value, n) => [cellKey(cells.rows[n], cells.columns[n]), value / most]),
  );
}
