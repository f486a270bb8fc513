// Which points a view draws and labels. ca_widgets/present/map/visibility.py has the same rule, and
// both pass tests/reference/visibility.json.

import { bisectLeft, max, range, sum } from "d3-array";
import type { MapRules, Numbers } from "../wire/messages";
import { contribution, type Direction, largest, quality, squaredLength } from "./measures";
import { directionsOf } from "./plane";
import type { MapSet } from "./scene";
import type { Options } from "./view";

export interface Ranking {
  /** Who gets a label first among its kind: active points by contribution, others by test value. */
  priority: Float32Array;
  /** 0 for a point that is drawn only if it is singled out. */
  passes: Uint8Array;
}

export function rankingOf(set: MapSet, view: Options): Ranking {
  const plane = directionsOf(view);
  const leastQuality = view.min_cos2.value[set.side] ?? 0;
  const leastShare = view.min_contribution.value[set.side] ?? 0;
  const priority = new Float32Array(set.count);
  const passes = new Uint8Array(set.count).fill(1).fill(0, set.active, set.active + set.withheld);
  for (let index = 0; index < set.active; index++) {
    const share = contribution({ set, index }, plane);
    priority[index] = share;
    if (share < leastShare || (leastQuality && quality({ set, index }, plane) < leastQuality)) {
      passes[index] = 0;
    }
  }
  const { testValues } = set;
  for (let index = set.active; index < set.count; index++) {
    // In a table, squared test values are in proportion to this inertia.
    priority[index] = testValues
      ? sum(plane, (direction) => testValueAlong(testValues, index, direction) ** 2)
      : set.mass[index] * squaredLength(set, index, plane);
  }
  return { priority, passes };
}

function testValueAlong(testValues: Numbers[], index: number, direction: Direction): number {
  if (typeof direction === "number") return testValues[direction - 1][index];
  return sum(direction, (part, k) => part * testValues[k][index]);
}

/** Whether a point is a survey's passive category, which is drawn only if it is selected. */
export function isWithheld({ active, withheld }: MapSet, index: number): boolean {
  return index >= active && index < active + withheld;
}

/** A supplementary category with less mass is too rare to matter. No other point is. */
export function rareMass({ of_records, side, mass, active }: MapSet, rules: MapRules): number {
  const areCategories = of_records && side === "columns";
  return areCategories ? (rules.rare * sum(mass.subarray(0, active))) / active : 0;
}

/** The points that the user has singled out, which are labelled whatever their rank. */
export function pinnedPoints(
  set: MapSet,
  { passes }: Ranking,
  view: Options,
  rules: MapRules,
): number[] {
  const { side } = set;
  const moved = view.revision.value.gestures.flatMap((each) =>
    each.side === side ? each.points : [],
  );
  for (const each of view.supposed.value.points) if (each.side === side) moved.push(each.point);
  const selected = view.selection.value[side];
  const handled = [
    ...Object.keys(view.label_offsets.value[side] ?? {}).map(Number),
    ...moved.slice(-rules.pinned),
  ];
  const pinned = [
    ...handled.filter((i) => passes[i]),
    ...selected.filter((i) => selected.length <= rules.pinned || isWithheld(set, i)),
  ];
  return [...new Set(pinned)].sort((a, b) => a - b);
}

export interface Candidates {
  set: MapSet;
  priority: Float32Array;
  /** Every point's place on the map. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The points that pass the filters and lie in the frame, in order. */
  seen: number[];
  pinned: number[];
}

export interface LabelRequest {
  set: MapSet;
  index: number;
  /** The longest leader that it may have, in pixels; 0 if it asks only because it is pinned. */
  reach: number;
}

/** The points that ask for a label, in the order in which they choose a place. */
export function labelRequests(all: Candidates[], plane: number[], rules: MapRules): LabelRequest[] {
  const ranked = all.map((each) => rankedOf(each, plane, rules));
  const { few, far } = rules;
  const inFront = sum(
    all,
    ({ set, seen }) => seen.length - (set.individuals ? bisectLeft(seen, set.active) : 0),
  );
  const ofRecords = all.some(({ set }) => set.of_records);
  const inFull = inFront <= (ofRecords ? rules.in_full_survey : rules.in_full);
  const [near, close] = inFull ? [far, far] : [rules.near, rules.close];
  const last = all.some(({ set }) => set.anonymous) ? rules.close : close;
  const notable = ranked.map((each) => each.notable);
  const tiers: [number, number[][]][] = [
    [far, outermost(all, notable, plane.length)],
    [near, ranked.map(({ chief }) => chief)],
    [near, ranked.map(({ supplementary }) => supplementary.slice(0, few))],
    [close, ranked.map(({ supplementary }) => supplementary.slice(few))],
    [close, ranked.map(({ rest }, n) => (all[n].set.individuals ? [] : rest))],
    [last, ranked.map(({ rest }, n) => (all[n].set.individuals ? rest : []))],
    // These come last, so that singling a point out changes no other point's turn.
    [0, all.map(({ pinned }) => pinned)],
  ];
  const requests = new Map<string, LabelRequest>();
  for (const [reach, bySet] of tiers) {
    // The sets take turns, so that the larger does not crowd out the smaller.
    for (const turn of range(max(bySet, (some) => some.length) ?? 0)) {
      for (const [n, { [turn]: index }] of bySet.entries()) {
        const key = `${n} ${index}`;
        if (index === undefined || requests.has(key)) continue;
        requests.set(key, { set: all[n].set, index, reach });
      }
    }
  }
  return [...requests.values()];
}

/** The points of one set that ask for a label, best first. The notable get one if outermost. */
function rankedOf({ set, priority, seen }: Candidates, plane: number[], rules: MapRules) {
  const split = bisectLeft(seen, set.active);
  const [active, extra] = [seen.slice(0, split), set.ofWaves ? [] : seen.slice(split)];
  const best = (some: number[], most: number, crowded: boolean) => {
    const priorities = some.map((i) => priority[i]);
    const spots = new Map<string | number, number>();
    for (const k of largest(priorities, rules.searched)) {
      const i = some[k];
      // Equal records lie on one spot, which one label is enough to name.
      const spot = crowded ? plane.map((dim) => Math.round(1e9 * set.base[dim][i])).join() : i;
      if (!spots.has(spot) && spots.set(spot, i).size === most) break;
    }
    return [...spots.values()];
  };
  const asking = (some: number[]) =>
    best(some, some.length > rules.dense ? rules.few : rules.most, some.length > rules.crowd);
  const least = rareMass(set, rules);
  const filled = extra.filter((i) => set.mass[i] >= least);
  const supplementary = asking(filled);

  if (set.individuals) {
    const outlying = active.filter((i) => priority[i] >= rules.outlying * set.mass[i]);
    const named = !set.anonymous && active.length <= rules.in_full_survey;
    const rest = named ? asking(active) : best(outlying, rules.few, true);
    return { chief: [], supplementary, rest, notable: [...outlying, ...extra] };
  }
  const order = asking(active);
  const aboveAverage = order.filter((i) => priority[i] * set.active >= 1).length;
  const count = order.length <= rules.few ? order.length : Math.min(aboveAverage, rules.chief);
  const rare = best(
    extra.filter((i) => set.mass[i] < least),
    rules.few,
    false,
  );
  const [chief, rest] = [order.slice(0, count), [...order.slice(count), ...rare]];
  return { chief, supplementary, rest, notable: active.concat(filled) };
}

/** By set, the points at the ends of the axes. */
function outermost(all: Candidates[], notable: number[][], axes: number): number[][] {
  const found: number[][] = all.map(() => []);
  for (const axis of (["x", "y"] as const).slice(0, axes)) {
    for (const sign of [-1, 1]) {
      let [furthest, set, point] = [Number.NEGATIVE_INFINITY, -1, -1];
      for (const [n, { [axis]: at }] of all.entries()) {
        const i = furthestOf(notable[n], at, sign);
        if (sign * at[i] > furthest) [furthest, set, point] = [sign * at[i], n, i];
      }
      found[set]?.push(point);
    }
  }
  return found;
}

/** A function of its own, which the browser compiles once for all four ends. */
function furthestOf(points: number[], at: ArrayLike<number>, sign: number): number {
  let best = -1;
  let furthest = Number.NEGATIVE_INFINITY;
  for (let n = 0; n < points.length; n++) {
    const value = sign * at[points[n]];
    if (value > furthest) {
      furthest = value;
      best = points[n];
    }
  }
  return best;
}
