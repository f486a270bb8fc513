// What an axis opposes, as a table. ca_widgets/analysis/axis_summary.py is the authority.

import { range, rollup, sort, sum } from "d3-array";
import { contribution } from "../../state/measures";
import type { MapSet, Scene } from "../../state/scene";
import { fixed } from "../../ui/words";
import { SIDES } from "../../wire/messages";

/** A contribution that exceeds the mean by less than this share of it only differs by rounding. */
const ROUNDING = 1e-9;

export interface SummaryLine {
  index: number;
  /** The principal coordinate, times the sign with which the dimension is drawn. */
  coordinate: number;
  contribution: number;
}

/** The points above the mean contribution: the negative side and then the positive, largest first. */
export function aboveMean(set: MapSet, dim: number, sign: number): SummaryLine[] {
  const share = (index: number) => contribution({ set, index }, [dim]);
  const lines = range(set.active)
    .filter((index) => share(index) > (1 + ROUNDING) / set.active)
    .map((index) => ({
      index,
      coordinate: sign * set.base[dim][index] * set.scale[dim],
      contribution: share(index),
    }));
  return lines.sort(
    (a, b) => Math.sign(a.coordinate) - Math.sign(b.coordinate) || b.contribution - a.contribution,
  );
}

/** The headings, and then a line for each point. Its first three cells are words. */
export function axisSummary(scene: Scene, dim: number, sign: number): string[][] {
  const figures = ["Coordinate", "Contribution (%)"];
  const { columns } = scene.sets;
  if (columns.variables) {
    const headings = ["Variable", "Side", "Category", ...figures, "Variable total (%)"];
    return [headings, ...byVariable(columns, columns.variables.owners, dim, sign)];
  }
  const lines = SIDES.map((side) => scene.sets[side]).flatMap((set) =>
    aboveMean(set, dim, sign).map((line) => [set.legend, ...cells(line, set.labels[line.index])]),
  );
  return [["Set", "Side", "Point", ...figures], ...lines];
}

function cells({ coordinate, contribution }: SummaryLine, label: string): string[] {
  const side = coordinate > 0 ? "positive" : "negative";
  return [side, label, fixed(coordinate, 3), fixed(100 * contribution, 1)];
}

/** The variables in the order of their totals, which count all their active categories. */
function byVariable(set: MapSet, owners: ArrayLike<number>, dim: number, sign: number): string[][] {
  const totals = rollup(
    range(set.active),
    (own) => sum(own, (index) => contribution({ set, index }, [dim])),
    (index) => owners[index],
  );
  const totalOf = ({ index }: SummaryLine) => totals.get(owners[index]) ?? 0;
  const lines = sort(
    aboveMean(set, dim, sign),
    (line) => -totalOf(line),
    (line) => owners[line.index],
  );
  return lines.map((line) => {
    const name = set.variables?.names[owners[line.index]] ?? "";
    const category = set.labels[line.index].replace(`${name}:`, "");
    return [name, ...cells(line, category), fixed(100 * totalOf(line), 1)];
  });
}
