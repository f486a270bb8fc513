import type { ComponentChildren } from "preact";
import type { At } from "../math/frame";
import type { Point } from "../state/scene";
import type { Gesture } from "../ui/pointer";
import type { Layout } from "./layout";

/**
 * What dragging does. The map's gestures turn the mouse, a finger and the arrow keys into these
 * calls, so a mode knows nothing of events.
 */
export interface DragMode {
  /** Why this point cannot be dragged, if it cannot. */
  whyFixed(point: Point): string | null;
  /** One frame of a drag, which wants the point on this pixel. It calls `session.hold`. */
  move(point: Point, to: At): void;
  /** Keep the last frame, by `session.drop`. It is also called when no drag is in progress. */
  release(): void;
  /** Go back to how things were before the drag. */
  cancel(): void;
  /** A drag of the background, if that is not to pan the map. */
  dragBackground?(from: At): Gesture;
  /** What it draws on the map, under the points. */
  underlay?(): ComponentChildren;
}

export type DragModeClass = new (layout: Layout) => DragMode;
