import type { Status } from "../../map/drag";
import type { Plane } from "../../math/plane";
import { planeOf } from "../../state/axes";
import { quality } from "../../state/measures";
import { directionsOf, fitOf, isTilted } from "../../state/plane";
import type { Scene } from "../../state/scene";
import type { Session } from "../../state/session";
import { onlyPoint } from "../../state/view";
import { briefLabel, dimensionsNamed, figure, fixed, percent, quoted } from "../../ui/words";
import { mirrorsOf } from "./turns";

export function statusOf(session: Session): Status {
  const plane = session.plane.value;
  if (!plane) return { text: "Drag the background to turn the map, or a point to tilt it." };
  if (!isTilted(plane)) {
    return { event: turnOf(session, plane), text: "The distances and the fit are as they were." };
  }
  const { scene, lastMove } = session.shared.revision.value;
  const sentences = [tiltedFit(scene, plane), qualityOf(session, plane)];
  if (lastMove) sentences.push("These figures are from before the moves.");
  return { event: "Tilted.", text: sentences.join(" ") };
}

export function tiltedFit(scene: Scene, plane: Plane): string {
  if (!scene.has_shares) return "";
  const { share, best } = fitOf(scene, plane);
  return `This plane holds ${percent(share)} of the inertia; the best holds ${percent(best)}.`;
}

/** How a plane differs from that of its two dimensions, as it looks on the screen. */
function turnOf(session: Session, plane: Plane): string {
  const [[a, b], [c, d]] = planeOf(session.view).map((dim) => plane[dim - 1]);
  if (a * d - b * c < 0) return "Mirrored and turned.";
  const [across, up] = mirrorsOf(session);
  const degrees = (across * up * Math.atan2(b, a) * 180) / Math.PI;
  const way = degrees < 0 ? "clockwise" : "anticlockwise";
  return `Turned ${figure(Number(Math.abs(degrees).toFixed(1)), 4)}° ${way}.`;
}

/** How well the held or selected point is shown, here and before the tilt. */
function qualityOf(session: Session, plane: Plane): string {
  const { scene, view, shared } = session;
  const point = session.drag.value?.point ?? onlyPoint(scene, shared.view.selection.value);
  // The page has the distances of the observed counts alone.
  if (!point?.set.squaredDistance || shared.revision.value.scene.supposed) return "";
  const dims = planeOf(view);
  const [now, before] = [directionsOf(view, plane), dims].map((each) =>
    fixed(quality(point, each), 2),
  );
  return `The cos² of ${quoted(briefLabel(point))} is ${now} here, and ${before} on ${dimensionsNamed(dims)}.`;
}
