import { isMagnified } from "./axes";
import { OTHER } from "./messages";
import type { Point } from "./scene";
import type { Session } from "./session";
import { onlyPoint } from "./view";

export interface Weights {
  point: Point;
  /** The points of the other set, each with its share of this one's profile. */
  terms: { point: Point; share: number }[];
}

/** The selected point's profile, when the map shows the point as that average of the other set. */
export function weightsOf(session: Session): Weights | null {
  const { scene, view, shared } = session;
  const point = onlyPoint(scene, shared.view.selection.value);
  if (!point || scene.immovable || shared.revision.value.lastMove) return null;
  const { set, index } = point;
  if (`${view.scaling.value}s` !== set.side || view.hide.value || isMagnified(view)) return null;

  const other = scene.sets[OTHER[set.side]];
  const terms: Weights["terms"] = [];
  const add = (at: number, share: number) =>
    share > 0 && terms.push({ point: { set: other, index: at }, share });
  const cells = shared.cells.value;
  if (index >= set.active && set.profiles) {
    const { starts, points, shares } = set.profiles;
    const line = index - set.active;
    for (let k = starts[line]; k < starts[line + 1]; k++) add(points[k], shares[k]);
  } else if (cells) {
    for (const [n, at] of cells[set.side].entries()) {
      if (at === index) add(cells[other.side][n], cells.share[n] / set.mass[index]);
    }
  }
  // Of a large table, the browser may hold only a part of this profile.
  const whole = Math.abs(terms.reduce((sum, { share }) => sum + share, 0) - 1) < 1e-6;
  return whole ? { point, terms } : null;
}
