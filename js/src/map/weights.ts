import { isMagnified } from "../state/axes";
import type { Point } from "../state/scene";
import type { Session } from "../state/session";
import { onlyPoint } from "../state/view";
import { OTHER } from "../wire/messages";

export interface Weights {
  point: Point;
  /** The points of the other set, each with its share of this one's profile. */
  terms: { point: Point; share: number }[];
}

const MOST_TERMS = 500;

/** The selected point's profile, when the map shows the point as that average of the other set. */
export function weightsOf(session: Session): Weights | null {
  const { scene, view, shared } = session;
  const point = onlyPoint(scene, shared.view.selection.value);
  if (!point || scene.immovable || shared.revision.value.lastDragged) return null;
  const { set } = point;
  if (`${view.scaling.value}s` !== set.side || view.hide.value || isMagnified(view)) return null;

  const line = session.lineOf(point);
  // A category's line runs over the other categories, and passive points have no vertex on the map.
  if (line?.over.side !== OTHER[set.side] || line.counts.length > line.over.active) return null;
  const total = line.counts.reduce((sum, count) => sum + count, 0);
  const terms: Weights["terms"] = [];
  for (const [index, count] of line.counts.entries()) {
    if (count > 0) terms.push({ point: { set: line.over, index }, share: count / total });
  }
  return terms.length <= MOST_TERMS ? { point, terms } : null;
}
