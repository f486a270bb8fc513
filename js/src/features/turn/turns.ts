// The turns that the drag and the buttons make.

import { facing, type Plane, planeOfDimensions, rotated } from "../../math/plane";
import { planeOf, signOf, unitOf } from "../../state/axes";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { briefLabel, quoted } from "../../ui/words";

/** A squared distance up to this is rounding error. */
const AT_CENTRE = 1e-26;

export const eigenvaluesOf = ({ scene }: Session): number[] =>
  scene.singular.map((value) => value ** 2);

const unturnedOf = ({ scene, view }: Session): Plane =>
  planeOfDimensions(planeOf(view), scene.singular.length);

/** The plane from which the next turn starts. */
export const startOf = (session: Session): Plane => session.view.plane.value ?? unturnedOf(session);

/** For each of the map's axes, −1 if a flip mirrors it, and otherwise 1. */
export const mirrorsOf = ({ view }: Session): number[] =>
  planeOf(view).map((dim) => signOf(view, dim));

/** A point on all the kept dimensions, in the map's units, before any flip. */
export function vectorOf({ scene, view, revision }: Session, point: Point): number[] {
  return scene.singular.map((_, k) => {
    const unit = Math.abs(unitOf(revision.value, view, point, k + 1));
    return unit * revision.value.principal(point.set.side, point.index, k + 1);
  });
}

export function whyNoDirection(session: Session, point: Point): string | null {
  if (Math.hypot(...vectorOf(session, point)) ** 2 > AT_CENTRE) return null;
  return `${quoted(briefLabel(point))} lies at the centre on every plane.`;
}

/** With the points turned anticlockwise on the screen. */
export function turnedBy(session: Session, degrees: number): Plane {
  const [across, up] = mirrorsOf(session);
  return rotated(startOf(session), across * up * degrees);
}

export function toward(session: Session, point: Point): Plane {
  return facing(vectorOf(session, point), eigenvaluesOf(session), unturnedOf(session));
}

/** Show a plane from now on, as one step to undo. One that has come full circle is no turn. */
export function keep(session: Session, plane: Plane): void {
  const unturned = unturnedOf(session).flat();
  const isBack = plane.flat().every((part, n) => Math.abs(part - unturned[n]) < 1e-9);
  session.set({ plane: isBack ? null : plane });
}
