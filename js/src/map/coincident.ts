// Points that lie on one spot, which clicks take in turn.

import { inside, placeOf } from "../draw/plotted";
import { type Point, samePoint } from "../state/scene";
import { onlyPoint } from "../state/view";
import type { Layout } from "./layout";

/** Marks that are no more pixels apart than this cannot be told apart with a pointer. */
const APART = 1.5;

function selectedOnSpot({ session, settled }: Layout, point: Point) {
  const selected = onlyPoint(session.scene, session.shared.view.selection.peek());
  const [at, other] = [point, selected].map((each) => each && placeOf(settled.peek(), each));
  const together = at && other && Math.max(...[at.x - other.x, at.y - other.y].map(Math.abs));
  return selected && at && together !== null && together <= APART ? { selected, at } : null;
}

/** The selected point if it shares this one's spot, so that it can be read and dragged. */
export function chosenOnSpot(layout: Layout, point: Point): Point {
  return selectedOnSpot(layout, point)?.selected ?? point;
}

/** What a click on a point selects: the next on its spot, if one there is selected already. */
export function nextOnSpot(layout: Layout, point: Point): Point {
  const found = selectedOnSpot(layout, point);
  if (!found) return point;
  const { x, y } = found.at;
  const spot = { left: x - APART, right: x + APART, top: y - APART, bottom: y + APART };
  const all = layout.settled
    .peek()
    .flatMap((each) =>
      inside(each, spot, each.look.opacity).map((index) => ({ set: each.set, index })),
    );
  return all[(all.findIndex((each) => samePoint(each, found.selected)) + 1) % all.length] ?? point;
}
