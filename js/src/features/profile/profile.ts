// A point's profile against the average one, with the cells that matter most first.

import type { Line, Lines } from "../../state/lines";
import { largest } from "../../state/measures";

export interface ProfileCell {
  /** The position of the other point. */
  index: number;
  share: number;
  average: number;
}

const MOST_LISTED = 60;

export function cellOf({ over, counts, total }: Line, lines: Lines, index: number): ProfileCell {
  const average = over.mass[index] * (lines.questions || 1);
  return { index, share: counts[index] / total, average };
}

/** The cells that add most to the point's distance from the average, and how many it has in all. */
export function departures(line: Line, lines: Lines): { cells: ProfileCell[]; count: number } {
  const { point, over, counts, total } = line;
  const { questions } = lines;
  const owners = point.set.variables?.owners;
  const sizes = counts.map((count, j) => {
    const average = over.mass[j] * (questions || 1);
    // For a category, leave out the levels of its own variable; for an individual, the answers not given.
    const leftOut = owners ? owners[j] === owners[point.index] : questions > 0 && count === 0;
    return leftOut ? -1 : (count / total - average) ** 2 / average;
  });
  const chosen = largest(sizes, MOST_LISTED, (j) => sizes[j] >= 0);
  const count = sizes.filter((size) => size >= 0).length;
  return { cells: chosen.map((j) => cellOf(line, lines, j)), count };
}

export const ratioOf = ({ share, average }: ProfileCell): number => share / average;

/**
 * The cells in the order to list them. The first `room`, which include `chief`, run from the most
 * over-represented to the most under-represented. The rest follow in the same way.
 */
export function arranged(cells: ProfileCell[], room: number, chief?: ProfileCell): ProfileCell[] {
  const all = chief ? [chief, ...cells.filter(({ index }) => index !== chief.index)] : cells;
  const parts = [all.slice(0, room), all.slice(room)];
  return parts.flatMap((part) => part.sort((a, b) => ratioOf(b) - ratioOf(a)));
}
