// Which points a view draws and labels. ca_widgets/present/visibility.py has the same rule, and
// both pass tests/reference/visibility.json.

import { bisectLeft } from "d3-array";
import { planeOf } from "./axes";
import { contribution, largest, quality } from "./measures";
import type { MapRules } from "./messages";
import type { MapSet } from "./scene";
import type { Options } from "./view";

export interface Ranking {
  /** Who gets a label first: each point's contribution to the map's plane. */
  priority: Float32Array;
  /** 0 for a point that the view's filters leave out. */
  passes: Uint8Array;
}

export function rankingOf(set: MapSet, view: Options, rules: MapRules): Ranking {
  const plane = planeOf(view);
  const leastQuality = view.min_cos2.value[set.side] ?? 0;
  const leastShare = view.min_contribution.value[set.side] ?? 0;
  const priority = new Float32Array(set.count).fill(rules.supplementary_priority);
  const passes = new Uint8Array(set.count).fill(1);
  for (let index = 0; index < set.active; index++) {
    const share = contribution({ set, index }, plane);
    priority[index] = share;
    if (share < leastShare || (leastQuality && quality({ set, index }, plane) < leastQuality)) {
      passes[index] = 0;
    }
  }
  return { priority, passes };
}

/** The points that the user has singled out, which are labelled whatever their rank. */
export function pinnedPoints(
  { side }: MapSet,
  { passes }: Ranking,
  view: Options,
  rules: MapRules,
): number[] {
  const moved = view.revision.value.moves.filter((move) => move.side === side);
  const selected = view.selection.value[side];
  const handled = [
    ...Object.keys(view.label_offsets.value[side] ?? {}).map(Number),
    ...moved.slice(-rules.pinned).map(({ point }) => point),
  ];
  return [
    ...handled.filter((i) => passes[i]),
    ...(selected.length <= rules.pinned ? selected : []),
  ];
}

export interface Candidates {
  set: MapSet;
  priority: Float32Array;
  /** The points that pass the filters and lie in the frame, in order. */
  seen: number[];
  pinned: number[];
}

/** For each set on show, the points that ask for a label. */
export function labelledPoints(all: Candidates[], plane: number[], rules: MapRules): Set<number>[] {
  const parts = all.map(({ set, seen }) => {
    const active = bisectLeft(seen, set.active);
    return [seen.slice(0, active), seen.slice(active)];
  });
  const alone = all.every(({ set }, n) => set.anonymous || parts[n][0].length > rules.crowd);
  const few = alone ? rules.labels_alone : rules.labels_beside;
  return all.map(({ set, priority, pinned }, n) => {
    // Equal records lie on one spot, which one label is enough to name.
    const chief = (some: number[]) => {
      const priorities = some.map((i) => priority[i]);
      const spots = new Map<string, number>();
      for (const i of largest(priorities, rules.searched).map((k) => some[k])) {
        const spot = plane.map((dim) => Math.round(1e9 * set.base[dim][i])).join();
        if (spots.size < few && !spots.has(spot)) spots.set(spot, i);
      }
      return [...spots.values()];
    };
    const outlying = (i: number) => priority[i] >= rules.outlying * set.mass[i];
    const [active, extra] = parts[n];
    const asking = [set.anonymous ? chief(active.filter(outlying)) : active, extra];
    const named = asking.flatMap((some) => (some.length > rules.crowd ? chief(some) : some));
    return new Set([...pinned, ...named]);
  });
}
