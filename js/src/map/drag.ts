import type { ComponentChildren } from "preact";
import type { At } from "../math/frame";
import type { Point } from "../state/scene";
import type { Gesture } from "../ui/pointer";
import type { Layout } from "./layout";

/** The sentences under the map. */
export interface Status {
  /** What has happened, in bold. */
  event?: string;
  text: string;
  /** What is not to be believed, or could not be done. */
  doubt?: string;
}

/**
 * What dragging does. The map's gestures turn the mouse, a finger and the arrow keys into these
 * calls, so a mode knows nothing of events.
 */
export interface DragMode {
  /** Why this drag has no meaning for the analysis, if it has none. A point then pans the map. */
  whyNot(): string | null;
  /** Why this point cannot be dragged, if it cannot. */
  whyFixed(point: Point): string | null;
  /** One frame of a drag, which wants the point on this pixel. It calls `session.hold`. */
  move(point: Point, to: At): void;
  /** Keep the last frame, by `session.drop`. It is also called when no drag is in progress. */
  release(): void;
  /** Go back to how things were before the drag. */
  cancel(): void;
  /** Its own read-out, which is the only one on show while it is chosen. */
  status(): Status;
  /** Its buttons, under the map. */
  controls?(): ComponentChildren;
  /** A drag of the background, if that is not to pan the map. */
  dragBackground?(from: At): Gesture | null;
  /** What it draws on the map, under the points. */
  underlay?(): ComponentChildren;
}

export type DragModeClass = new (layout: Layout) => DragMode;
