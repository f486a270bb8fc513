// The groups that a map shows. ca_widgets/present/groups/shown.py makes the same choice for a chart.

import type { ReadonlySignal } from "@preact/signals";
import { range, sort } from "d3-array";
import type { GroupsMessage, TreeMessage } from "../wire/messages";
import { type Side, unpack } from "../wire/messages";
import { type Grouping, type MapSet, readGrouping } from "./scene";
import type { Options } from "./view";

/** The cluster of each branch, out of so many. */
export function homesOf(parents: number[], count: number): number[] {
  const homes: number[] = [];
  for (const [k, parent] of parents.entries()) homes.push(k < count ? k : homes[parent]);
  return homes;
}

function cut(side: Side, tree: TreeMessage, count: number): Grouping {
  const homes = homesOf(tree.parents, count);
  const codes =
    tree.refined && count === tree.count
      ? unpack(tree.refined[0])
      : unpack(tree.leaves).map((leaf) => homes[leaf] ?? -1);
  return { side, name: "", title: "Cluster", levels: range(1, count + 1).map(String), codes };
}

/**
 * Those of `color_by`, or else those that were kept. A point in several kept groups has the colour
 * of the smallest that is not hidden, so that a group inside another can be seen.
 */
export function groupingOf(
  { side, count, groupings }: MapSet,
  view: Options,
  sent: ReadonlySignal<GroupsMessage | null>,
): Grouping | null {
  const by = view.color_by.value;
  const variable = groupings.find(({ name }) => name === by);
  if (variable) return variable;
  if (typeof by === "object" && by?.side === side && sent.value) {
    const { trees, given } = sent.value;
    const tree = trees[side];
    if (by.count && typeof tree === "object") return cut(side, tree, by.count);
    if (!by.count && given?.side === side) return readGrouping(given);
  }
  const kept = view.groups.value.filter((each) => each.side === side);
  if (!kept.length) return null;
  const codes = new Int32Array(count).fill(-1);
  const hidden = view.hide_groups.value;
  const lastWins = sort(
    range(kept.length),
    (code) => !hidden.includes(kept[code].name),
    (code) => -kept[code].points.length,
  );
  for (const code of lastWins) for (const i of kept[code].points) codes[i] = code;
  return { side, name: "", title: "", levels: kept.map(({ name }) => name), codes, kept };
}

export function membersOf({ codes, kept }: Grouping, code: number): number[] {
  return kept?.[code].points ?? range(codes.length).filter((i) => codes[i] === code);
}

/** The names of all the groups that hold a point. */
export function levelsOf({ codes, levels, kept }: Grouping, index: number): string[] {
  if (kept) return kept.filter(({ points }) => points.includes(index)).map(({ name }) => name);
  return codes[index] < 0 ? [] : [levels[codes[index]]];
}

/** A number alone would be taken for a point's label. */
export function groupName({ title, levels }: Grouping, code: number): string {
  return /\p{L}/u.test(levels[code]) ? levels[code] : `${title} ${levels[code]}`.trim();
}

/** A position in the set's palette. Its last two colours are for points in no group. */
export function groupColour({ palette, individuals }: MapSet, code: number): number {
  const others = palette.length - 2;
  return code < 0 ? others + Number(individuals) : code % others;
}
