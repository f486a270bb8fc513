// What the view's options make of each point. None of it changes during a drag.

import { max } from "d3-array";
import type { MapRules } from "../wire/messages";
import { groupColour } from "./groups";
import { quality } from "./measures";
import { directionsOf } from "./plane";
import type { Grouping, MapSet } from "./scene";
import type { Options } from "./view";
import { type Ranking, rankingOf } from "./visibility";

export interface Look extends Ranking {
  grouping: Grouping | null;
  /** Positions in the set's palette. */
  colour: Uint8Array;
  /** 0 for a point that is filtered out. */
  opacity: Float32Array;
  /** Multiples of the usual radius, if marks differ. */
  size: Float32Array | null;
  /** How many the filters leave out, and how many more are in hidden groups. */
  leftOut: number;
  hidden: number;
}

export function lookOf(
  set: MapSet,
  view: Options,
  rules: MapRules,
  grouping: Grouping | null,
): Look {
  const { side, count, active, mass, colouring } = set;
  const { priority, passes } = rankingOf(set, view);
  const plane = directionsOf(view);
  const fade = view.fade.value[side];
  const greatest = (fade && max(priority.subarray(0, active))) || 1;
  const isHidden = grouping?.levels.map((level) => view.hide_groups.value.includes(level));
  const [opacity, colour] = [new Float32Array(count), new Uint8Array(count)];
  let [leftOut, hidden] = [-set.withheld, 0];
  for (let index = 0; index < count; index++) {
    let strength = fade && index < active ? priority[index] / greatest : 1;
    if (fade === "cos2") strength = quality({ set, index }, plane);
    const code = grouping ? grouping.codes[index] : -1;
    if (!passes[index]) leftOut++;
    else if (isHidden?.[code]) [passes[index], hidden] = [0, hidden + 1];
    else opacity[index] = strength < 1 ? rules.palest + (1 - rules.palest) * strength : 1;
    colour[index] = grouping
      ? groupColour(set, code)
      : colouring.legend[colouring.entries[index]].colour;
  }
  let size: Look["size"] = null;
  if (view.size_by_mass.value) {
    const heaviest = max(mass.subarray(0, active)) ?? 1;
    size = Float32Array.from(mass, (m, i) =>
      i < active ? rules.largest * Math.sqrt(m / heaviest) : 1,
    );
  }
  return { priority, passes, grouping, colour, opacity, size, leftOut, hidden };
}
