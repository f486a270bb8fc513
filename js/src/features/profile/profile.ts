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
    // An individual is their answers, and a category says nothing new of its own variable.
    const idle = owners ? owners[j] === owners[point.index] : questions && !count;
    return idle ? -1 : (count / total - average) ** 2 / average;
  });
  const chosen = largest(sizes, MOST_LISTED, (j) => sizes[j] >= 0);
  const count = sizes.reduce((sum, size) => sum + Number(size >= 0), 0);
  return { cells: chosen.map((j) => cellOf(line, lines, j)), count };
}

export const ratioOf = ({ share, average }: ProfileCell): number => share / average;

/**
 * As many as there is room for, `chief` among them, from most over- to most under-represented; then
 * the rest likewise.
 */
export function arranged(cells: ProfileCell[], room: number, chief?: ProfileCell): ProfileCell[] {
  const all = chief ? [chief, ...cells.filter(({ index }) => index !== chief.index)] : cells;
  const parts = [all.slice(0, room), all.slice(room)];
  return parts.flatMap((part) => part.sort((a, b) => ratioOf(b) - ratioOf(a)));
}
