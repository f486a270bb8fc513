// A shipped table's counts, as the kernel sends them.

import type { LinesMessage } from "../src/wire/messages";
import { bySide, OTHER } from "../src/wire/messages";
import { pack, table } from "./fixtures";

/** Without `whole`, no point's line is there yet, as for a large table. */
export function linesOf(name: string, whole = true): LinesMessage {
  const { counts } = table(name);
  const all = { rows: counts, columns: counts[0].map((_, j) => counts.map((row) => row[j])) };
  const sets = bySide((side) => {
    const [lines, width] = [whole ? all[side] : [], all[OTHER[side]].length];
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
  return { scene_id: 1, sets, questions: 0, unit: 1, most_filled: 50_000 };
}
