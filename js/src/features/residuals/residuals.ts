import { dot } from "../../math/eigen";
import type { Revision } from "../../state/revision";
import type { Cells, Scene } from "../../state/scene";
import { SIDES, type Side } from "../../wire/messages";

/** P − rc' for each cell. */
export function centred({ share, expected }: Cells): Float64Array {
  return expected.map((value, n) => share[n] - value);
}

/** What the map on these dimensions leaves of each cell's share. */
export function residuals(revision: Revision, cells: Cells, dims: number[]): Float64Array {
  const left = new Float64Array(cells.share);
  for (const dim of [0, ...dims]) {
    const [x, y] = SIDES.map((side) => revision.standardAt(side, cells[side], dim));
    const weight = dim ? cells.weight : cells.expected;
    const scale = dim ? revision.scene.singular[dim - 1] : 1;
    for (let n = 0; n < left.length; n++) left[n] -= x[n] * scale * y[n] * weight[n];
  }
  return left;
}

type Selected = Record<Side, ReadonlySet<number>>;

/** The cells of the selected rows or columns; where both are selected, those where they cross. */
export function isCellSelected({ rows, columns }: Selected, row: number, column: number): boolean {
  const [inRow, inColumn] = [rows.has(row), columns.has(column)];
  return rows.size && columns.size ? inRow && inColumn : inRow || inColumn;
}

export function selectedCells(cells: Cells, selected: Selected): number[] {
  return [...cells.share.keys()].filter((n) =>
    isCellSelected(selected, cells.rows[n], cells.columns[n]),
  );
}

/** The same cells of a supposed table, if the browser has its counts. */
export function supposedCells(cells: Cells, { counts, sets, supposed }: Scene): Cells | null {
  if (!counts || !supposed) return null;
  const { rows, columns } = cells;
  const weights = new Float64Array(sets.columns.whole).fill(1);
  for (const { side, point, weight } of supposed.points) {
    if (side === "columns") weights[point] = weight;
  }
  const totals = counts.rows.map((line) => dot(line, weights));
  const { mass } = sets.rows;
  const expected = new Float64Array(rows).map((i, n) => mass[i] * sets.columns.mass[columns[n]]);
  const share = new Float64Array(rows).map(
    (i, n) => (mass[i] * counts.rows[i][columns[n]] * weights[columns[n]]) / totals[i],
  );
  return { ...cells, share, expected, weight: expected };
}
