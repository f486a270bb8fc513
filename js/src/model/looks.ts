// What the view's options make of each point. None of it changes during a drag.

import { planeOf } from "./axes";
import { contribution, quality } from "./measures";
import type { PointSet } from "./scene";
import type { Options } from "./view";

/** A set with more points than this in view is a crowd: small marks, and few labels. */
export const CROWD = 100;

export interface Look {
  /** Positions in the set's palette. */
  colour: Uint8Array;
  /** What each colour stands for; empty if the set has only one. */
  levels: string[];
  /** 0 for a point that is filtered out. */
  opacity: Float32Array;
  /** Multiples of the usual radius, if marks differ. */
  size: Float32Array | null;
  /** Who gets a label first. */
  priority: Float32Array;
  leftOut: number;
}

export function lookOf(set: PointSet, view: Options): Look {
  const { side, count, active, mass } = set;
  const plane = planeOf(view);
  const fade = view.fade.value[side];
  const leastQuality = view.min_cos2.value[side] ?? 0;
  const leastShare = view.min_contribution.value[side] ?? 0;
  const [priority, opacity] = [new Float32Array(count), new Float32Array(count)];
  let [greatest, heaviest, leftOut] = [0, 0, 0];
  for (let index = 0; index < active; index++) {
    priority[index] = contribution({ set, index }, plane);
    greatest = Math.max(greatest, priority[index]);
    heaviest = Math.max(heaviest, mass[index]);
  }
  // Supplementary points contribute nothing, but were added in order to be seen.
  priority.fill(0.05, active);
  for (let index = 0; index < count; index++) {
    const cos2 = fade === "cos2" || leastQuality ? quality({ set, index }, plane) : 1;
    const share = index < active ? priority[index] / greatest : 1;
    const strength = fade === "cos2" ? cos2 : fade ? share : 1;
    if (index < active && (cos2 < leastQuality || priority[index] < leastShare)) leftOut++;
    else opacity[index] = 0.15 + 0.85 * Math.min(strength, 1);
  }
  const size = view.size_by_mass.value
    ? Float32Array.from(mass, (m, i) => (i < active ? 2.4 * Math.sqrt(m / heaviest) : 1))
    : null;
  return { ...coloured(set, view), opacity, size, priority, leftOut };
}

/** The variable that groups a set's points, if any does. */
export function groupOf({ side, groups }: PointSet, view: Options) {
  return side === "columns" ? groups.at(0) : groups.find((g) => g.name === view.color_by.value);
}

function coloured(set: PointSet, view: Options): Pick<Look, "colour" | "levels"> {
  const group = groupOf(set, view);
  if (!group) return { colour: new Uint8Array(set.count), levels: [] };
  const levels = [...new Set(group.levels)];
  const places = group.levels.map((level) => levels.indexOf(level) % 240);
  return {
    colour: Uint8Array.from(group.codes, (code) => places[code]),
    levels: levels.map((level) => (set.side === "rows" ? `${group.name}: ${level}` : level)),
  };
}
