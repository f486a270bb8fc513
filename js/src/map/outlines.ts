// Where groups lie on the map, and how far they spread. ca_widgets/analysis/groups/outlines.py has
// the same definitions. They hold in pixels too, so they follow any scaling and any move.

import type { Pixels } from "../draw/plotted";
import type { At } from "../math/frame";
import { hullOf } from "../math/hull";
import type { Grouping } from "../state/scene";
import type { Numbers, View } from "../wire/messages";
import { edgeOf } from "./ellipses";

export interface Spread extends At {
  code: number;
  /** Corners, each [x, y]; none without outlines. */
  edge: number[][];
}

/** The mean point and outline of each group that has any of the first `active` points. */
export function spreadsOf(
  { x, y }: Pixels,
  { mass, active }: { mass: Numbers; active: number },
  { codes, levels, kept }: Pick<Grouping, "codes" | "levels" | "kept">,
  outlines: View["outlines"],
): Spread[] {
  const sums = levels.map(() => new Float64Array(6));
  const members = levels.map((): number[] => []);
  const add = (i: number, code: number) => {
    const own = sums[code];
    const across = mass[i] * x[i];
    const down = mass[i] * y[i];
    own[0] += mass[i];
    own[1] += across;
    own[2] += down;
    own[3] += across * x[i];
    own[4] += across * y[i];
    own[5] += down * y[i];
    if (outlines === "hulls") members[code].push(i);
  };
  if (kept) {
    // A point counts in every group that holds it, whichever gives it its colour.
    for (const [code, { points }] of kept.entries()) {
      for (const i of points) if (i < active) add(i, code);
    }
  } else {
    for (let i = 0; i < active; i++) if (codes[i] >= 0) add(i, codes[i]);
  }
  return sums.flatMap((own, code) => {
    if (!own[0]) return [];
    const [, a, b, aa, ab, bb] = own.map((value) => value / own[0]);
    let edge: number[][] = [];
    if (outlines === "ellipses") {
      const covariance = [aa - a * a, ab - a * b, bb - b * b];
      edge = edgeOf(covariance, 2, 4).map(([right, down]) => [a + right, b + down]);
    } else if (outlines) {
      const [p, q] = [x, y].map((all) => Float64Array.from(members[code], (i) => all[i]));
      edge = hullOf(p, q).map((n) => [p[n], q[n]]);
    }
    return { code, x: a, y: b, edge };
  });
}
