// A table's counts, as the kernel sends them.

import type { LinesMessage } from "../src/wire/messages";
import { bySide, OTHER } from "../src/wire/messages";
import { pack, table } from "./fixtures";

/** Of a shipped table. Without `sent`, no point's line is there yet, as for a large table. */
export const linesOf = (name: string, sent = true): LinesMessage =>
  linesOfCounts(table(name).counts, undefined, sent);

/** `whole` is how many rows and how many columns are not supplementary. */
export function linesOfCounts(
  counts: number[][],
  whole = [counts.length, counts[0].length],
  sent = true,
): LinesMessage {
  const all = { rows: counts, columns: counts[0].map((_, j) => counts.map((row) => row[j])) };
  const sets = bySide((side) => {
    const width = whole[side === "rows" ? 1 : 0];
    const lines = sent ? all[side].map((line) => line.slice(0, width)) : [];
    return {
      over: OTHER[side],
      width,
      plural: OTHER[side],
      points: pack([...lines.keys()]),
      totals: pack(lines.map((line) => line.reduce((sum, count) => sum + count))),
      starts: pack([...lines.keys(), lines.length].map((n) => n * width)),
      cells: pack(lines.flatMap((line) => [...line.keys()])),
      counts: pack(lines.flat()),
    };
  });
  return { scene_id: 1, sets, questions: 0, unit: 1, most_filled: 50_000, is_small: sent };
}
