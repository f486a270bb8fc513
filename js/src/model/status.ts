import { planeOf } from "./axes";
import { hasLeftRegion } from "./ellipses";
import { OTHER } from "./messages";
import { nameOf } from "./scene";
import type { Session } from "./session";
import { percent, quoted } from "./words";

/** The closing sentences: what has happened, what the map explains, and any doubt about it. */
export function statusOf(session: Session): { event: string; cost: string; doubt: string } {
  const { scene } = session;
  const revision = session.revision.value;
  const plane = planeOf(session.view);
  const best = session.shared.unmoved.value.explained(plane.map((_, k) => k + 1));
  const share = revision.explained(plane);
  const move = revision.lastMove;
  const optimum = move || share < best - 1e-12 ? `; the optimum is ${percent(best)}` : "";
  const shape = plane.length > 1 ? "plane" : "axis";
  const cost =
    share < 0
      ? `This ${shape} now fits worse than no map at all${optimum}.`
      : `This ${shape} explains ${percent(share)} of the inertia${optimum}.`;

  const drag = session.drag.value;
  const point = move && { set: scene.sets[move.side], index: move.point };
  let doubt = "";
  if (drag?.collapsed) {
    const { name, side } = drag.point.set;
    doubt = `There the ${name} collapse into fewer dimensions, and no ${scene.sets[OTHER[side]].name} can be solved. The last valid place is held.`;
  } else if (point && hasLeftRegion(revision, point, plane)) {
    const region = plane.length > 1 ? "ellipse" : "interval";
    doubt = `The data do not support that place: it is outside the point’s 95% sampling ${region}.`;
  }
  if (scene.immovable) {
    const said = [...(scene.has_shares ? [cost] : []), ...scene.findings, scene.immovable];
    return { event: "", cost: said.join(" "), doubt };
  }
  const invitation = "Drag any point, and the other set follows.";
  const label = point?.set.labels[point.index] ?? "";
  // "0 moved" would read as "none moved".
  const event = point
    ? `${quoted(/^\d+$/.test(label) ? nameOf(point) : label)} moved.`
    : invitation;
  return { event, cost, doubt };
}
