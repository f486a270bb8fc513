import { ColumnAxis } from "../../map/calibration";
import type { Status } from "../../map/drag";
import { planeOf } from "../../state/axes";
import { isTilted } from "../../state/plane";
import type { Session } from "../../state/session";
import { briefLabel, percent, quoted } from "../../ui/words";
import { tiltedFit } from "../turn/status";
import { movedIn } from "./cost";

/** The closing sentences. Beside the Fit pane, they leave the optimum's share to it. */
export function statusOf(session: Session, besideFit = false): Status {
  const { scene } = session;
  const revision = session.revision.value;
  if (revision.scene.supposed) {
    return {
      text: "This is the map of supposed counts. Revise starts from the observed ones: a drag sets these aside, and Undo brings them back.",
    };
  }
  const plane = planeOf(session.view);
  const best = session.shared.unmoved.value.explained(plane.map((_, k) => k + 1));
  const turned = session.plane.value;
  if (isTilted(turned)) return { text: besideFit ? "" : tiltedFit(scene, turned) };
  const share = revision.explained(plane);
  const gesture = revision.plan.gestures.at(-1);
  const optimum = gesture || share < best - 1e-12 ? `; the optimum is ${percent(best)}` : "";
  const shape = plane.length > 1 ? "plane" : "axis";
  const cost =
    share < 0
      ? `This ${shape} now fits worse than no map at all${optimum}.`
      : `This ${shape} explains ${percent(share)} of the inertia${optimum}.`;
  if (scene.immovable) {
    const said = [...(scene.has_shares ? [cost] : []), ...scene.findings, scene.immovable];
    return { text: said.join(" ") };
  }
  const event = gesture ? `${movedIn(scene, gesture)} moved.` : adviceOf(session);
  const repeats = besideFit && !optimum;
  return { event, text: repeats ? "" : cost, doubt: session.drag.value?.warning };
}

function adviceOf(session: Session): string {
  const axis = session.stateOf(ColumnAxis).drawn.value;
  if (!axis) return "Drag any point, and the other set follows.";
  const advice = `Read each row where it drops on to the axis of ${quoted(briefLabel(axis.column))}, not by how near it is.`;
  return axis.missesPoint
    ? `${advice} This scaling stretches the dimensions unequally, so the axis misses its point; in Row principal it runs through it.`
    : advice;
}
