import { sharesOf, turnedName } from "../state/plane";
import type { Session } from "../state/session";
import { percent } from "../ui/words";

/** The title of the map's first axis (0) or its second, unless that is still its dimension. */
export function turnedTitle(session: Session, axis: number): string | null {
  const [plane, { scene }] = [session.plane.value, session.revision.value];
  const name = turnedName(session.view, plane, axis);
  if (!name || !plane || !scene.has_shares) return name;
  return `${name} (${percent(sharesOf(scene, plane)[axis])})`;
}
