// What the moves have cost, in shares of the inertia that the plane explains.

import type { Revision } from "../../state/revision";
import { nameOf, type Scene } from "../../state/scene";
import { briefLabel, counted, quoted } from "../../ui/words";
import type { Gesture } from "../../wire/messages";

/** The explained share before any move, and after each gesture. */
function explainedByGesture(revision: Revision, plane: number[]): number[] {
  const shares: number[] = [];
  for (let each: Revision | undefined = revision; each; each = each.before) {
    shares.unshift(each.explained(plane));
  }
  return shares;
}

/** Such as "Physics", or "Physics and 2 more". */
export function movedIn(scene: Scene, { side, points }: Gesture): string {
  const point = { set: scene.sets[side], index: points[points.length - 1] };
  const label = briefLabel(point);
  // "0 moved" would read as "none moved".
  const name = /^\d+$/.test(label) ? nameOf(point) : label;
  return quoted(name) + (points.length > 1 ? ` and ${counted(points.length - 1)} more` : "");
}

/** The difference of two shares as they are written, so that the figures on show add up. */
export function shownLoss(before: number, after: number): number {
  const [from, to] = [before, after].map((share) => Number((100 * share).toFixed(1)));
  return (from - to) / 100;
}

/** Each gesture with the share that it lost; a gain is negative. */
export function costsOf(revision: Revision, plane: number[]): { name: string; lost: number }[] {
  const shares = explainedByGesture(revision, plane);
  return revision.plan.gestures.map((gesture, n) => ({
    name: movedIn(revision.scene, gesture),
    lost: shownLoss(shares[n], shares[n + 1]),
  }));
}
