// What the map's labels keep clear of.

import { bisectLeft, groups, range } from "d3-array";
import { Clutter } from "../draw/clutter";
import type { Disc } from "../draw/labels";
import type { Surroundings } from "../draw/placement";
import type { PlottedSet } from "../draw/plotted";
import type { At } from "../math/frame";
import type { MapSet, Point } from "../state/scene";
import type { Session } from "../state/session";
import { LANES, type Layout } from "./layout";

/** Labels keep off the first so many sampling regions. More would leave them no room. */
const MOST_AVOIDED = 20;

/** The points on each line that joins a set: one line for each variable, group or colour. */
export function joinsOf({ view, scene }: Session, { set, look }: PlottedSet): number[][] {
  if (!view.join.value.includes(set.side) || set.active > scene.rules.joined) return [];
  const entries = set.variables?.owners ?? look.grouping?.codes ?? set.colouring.entries;
  const drawn = range(set.active).filter((i) => look.opacity[i]);
  return groups(drawn, (i) => entries[i]).map(([, line]) => line);
}

/** The points on each arrow between waves, or on each line through a variable's levels. */
function linksOf({ view, scene: { links } }: Session, { side }: MapSet): number[][] {
  if (side === "rows") return links.steps.map(([start, end]) => [start, end]);
  const chosen = links.levels.filter(({ name }) => view.join_levels.value.includes(name));
  return chosen.flatMap(({ lines }) => lines);
}

/** `sets` have the points that the frame shows. Individuals are only ground, and stop no label. */
export function surroundingsOf(
  layout: Layout,
  sets: (PlottedSet & { seen: number[] })[],
  tips: At[],
  extentOf: (point: Point) => number,
): Surroundings {
  const { crowd, dense } = layout.session.scene.rules;
  const clutter = linesOf(layout, tips);
  const marks: Disc[] = [];
  const dots: At[] = [];
  for (const { set, x, y, seen } of sets) {
    const split = bisectLeft(seen, set.active);
    for (const peers of [set.individuals ? [] : seen.slice(0, split), seen.slice(split)]) {
      for (const index of peers) {
        if (peers.length > crowd) clutter.add(x[index], y[index]);
        else marks.push({ x: x[index], y: y[index], radius: extentOf({ set, index }) });
        if (peers.length > crowd && peers.length <= dense) dots.push({ x: x[index], y: y[index] });
      }
    }
  }
  return { size: layout.frame.value, marks, dots, clutter };
}

function linesOf(layout: Layout, tips: At[]): Clutter {
  const frame = layout.frame.value;
  const { width, height, originX, originY } = frame;
  const flat = layout.plane.value.length === 1;
  const clutter = new Clutter(frame);
  const line = (from: number[], to: number[], step?: number) => clutter.addLine([from, to], step);
  // The lines through the origin are faint, and count for little.
  line([originX, 0], [originX, height], 13);
  if (!flat) line([0, originY], [width, originY], 30);
  for (const { x, y } of tips) line([originX, flat ? y : originY], [x, y]);
  for (const { edge } of flat ? [] : layout.regions.value.slice(0, MOST_AVOIDED)) {
    clutter.addLine(edge.map(([x, y]) => [frame.x(x), frame.y(y)]));
  }
  for (const [n, plotted] of layout.settled.value.entries()) {
    const { set, x, y } = plotted;
    const start = layout.unmoved.value[n];
    if (flat) line([0, LANES[set.side] * height], [width, LANES[set.side] * height]);
    for (const joined of [...joinsOf(layout.session, plotted), ...linksOf(layout.session, set)]) {
      clutter.addLine(joined.map((i) => [x[i], y[i]]));
    }
    for (const i of range(set.large ? 0 : set.count)) line([start.x[i], start.y[i]], [x[i], y[i]]);
  }
  return clutter;
}
