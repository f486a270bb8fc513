// What the moves have cost, in shares of the inertia that the plane explains.

import { gesturesOf, type Move, type Revision } from "../../state/revision";
import { nameOf, type Scene } from "../../state/scene";
import { briefLabel, counted, quoted } from "../../ui/words";

/** The explained share before any move, and after each gesture. */
function explainedByGesture(revision: Revision, plane: number[]): number[] {
  const shares: number[] = [];
  for (let each: Revision | undefined = revision; each; each = each.before) {
    shares.unshift(each.explained(plane));
  }
  return shares;
}

/** Such as "Physics", or "Physics and 2 more". */
export function movedIn(scene: Scene, gesture: Move[]): string {
  const last = gesture[gesture.length - 1];
  const point = { set: scene.sets[last.side], index: last.point };
  const label = briefLabel(point);
  // "0 moved" would read as "none moved".
  const name = /^\d+$/.test(label) ? nameOf(point) : label;
  return quoted(name) + (gesture.length > 1 ? ` and ${counted(gesture.length - 1)} more` : "");
}

/** Each gesture with the share that it lost; a gain is negative. */
export function costsOf(revision: Revision, plane: number[]): { name: string; lost: number }[] {
  const shares = explainedByGesture(revision, plane);
  return gesturesOf(revision.plan.moves).map((gesture, n) => ({
    name: movedIn(revision.scene, gesture),
    lost: shares[n] - shares[n + 1],
  }));
}
