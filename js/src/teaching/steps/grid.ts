// The figures on show as a grid, and the way through it by arrow keys.

import { ARROWS } from "../../ui/events";
import type { Worksheet } from "../../wire/messages";
import { type Figure, idOf, inCell, inCorner, inMargin, type Shown } from "./worksheet";

export type Grid = (Figure | null)[][];

/** One array for each line of the table. A row's margins stand beside its first line. */
export function gridOf({ labels }: Worksheet, { lines, margins }: Shown): Grid {
  const body = labels.rows.flatMap((_, row) =>
    lines.map((line, n) => [
      ...labels.columns.map((_, column) => inCell(line.kind, row, column)),
      ...margins.map(({ kind, dim }) => (n === 0 ? inMargin(kind, "rows", row, dim) : null)),
    ]),
  );
  const foot = margins.map(({ kind, dim, corner }, n) => [
    ...labels.columns.map((_, column) => inMargin(kind, "columns", column, dim)),
    ...margins.map((_, m) => (m === n && corner ? inCorner(kind, dim) : null)),
  ]);
  return [...body, ...foot];
}

export const figuresOf = (grid: Grid): Figure[] => grid.flat().filter((each) => each !== null);

/** The figure that a key leads to, past any empty cells; `null` for a key that leads nowhere. */
export function neighbour(grid: Grid, from: Figure, key: string): Figure | null {
  const isStart = (each: Figure | null) => each !== null && idOf(each) === idOf(from);
  let y = grid.findIndex((line) => line.some(isStart));
  let x = grid[y].findIndex(isStart);
  if (key === "Home" || key === "End")
    return figuresOf([grid[y]]).at(key === "End" ? -1 : 0) ?? from;
  if (!(key in ARROWS)) return null;
  const [right, down] = ARROWS[key];
  do {
    y += down;
    x += right;
  } while (grid[y]?.[x] === null);
  return grid[y]?.[x] ?? from;
}
