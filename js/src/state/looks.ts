// What the view's options make of each point. None of it changes during a drag.

import { max } from "d3-array";
import type { LegendEntry, MapRules } from "../wire/messages";
import { groupColour } from "./groups";
import { quality } from "./measures";
import { directionsOf } from "./plane";
import type { Colouring, Grouping, MapSet } from "./scene";
import type { Options } from "./view";
import { type Ranking, rankingOf } from "./visibility";

export interface Look extends Ranking {
  grouping: Grouping | null;
  /** The set's colours and legend when it has no groups. */
  colouring: Colouring;
  palette: string[];
  /** Positions in the palette. */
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
  const { side, count, active, mass } = set;
  const byRole = view.palette.value === "grey" || side in view.colors.value;
  const colouring = (byRole && set.colouring_by_role) || set.colouring;
  const palette = paletteOf(set, view, grouping ?? colouring);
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
  return { priority, passes, grouping, colouring, palette, colour, opacity, size, leftOut, hidden };
}

/** Of the user's own colours, only these apply in grey. */
const IS_GREY = /^(#(..)\2\2|black|silver|(dark|dim|light)?gr[ae]y)$/;

/** The chosen palette, with the user's own colours. ca_widgets/present/colouring.py is the same. */
function paletteOf(set: MapSet, view: Options, by: Grouping | Colouring): string[] {
  const palette = [...(view.palette.value === "grey" ? set.greys : set.palette)];
  const owners =
    "levels" in by
      ? by.levels.map((level, code) => [groupColour(set, code), level] as const)
      : by.legend.map((entry) => [entry.colour, ownerOf(set, entry)] as const);
  const applies = (colour: string) => view.palette.value !== "grey" || IS_GREY.test(colour);
  const colors = new Map(Object.entries(view.colors.value).filter(([, each]) => applies(each)));
  for (const [number, owner] of owners) palette[number] = colors.get(owner) ?? palette[number];
  return palette;
}

/** The name by which `colors` sets the colour of an entry of the legend; empty if none does. */
export function ownerOf({ side }: MapSet, entry: LegendEntry): string {
  return entry.after_name === undefined ? (entry.variable ?? "") : side;
}
