import { type ReadonlySignal, signal } from "@preact/signals";
import type { Session } from "../state/session";
import type { DragMode, DragModeClass } from "./drag";
import { Gestures } from "./gestures";
import { Glide } from "./glide";
import { Layout } from "./layout";
import { Marks } from "./marks";

/** One view's map: its geometry, its motion, its elements and its gestures. */
export class MapParts {
  readonly layout: Layout;
  readonly glide: Glide;
  readonly marks: Marks;
  readonly drag: ReadonlySignal<DragMode>;
  readonly gestures: Gestures;

  constructor(
    readonly session: Session,
    Drag: DragModeClass,
  ) {
    this.layout = new Layout(session);
    this.glide = new Glide(this.layout);
    this.marks = new Marks(this.layout, this.glide);
    this.drag = signal(new Drag(this.layout));
    this.gestures = new Gestures(this.layout, this.marks, this.drag);
  }

  /** Returns the teardown. */
  start(): () => void {
    const stops = [
      this.glide.start(),
      this.session.located.subscribe((point) => point && this.gestures.locate(point)),
      () => this.gestures.stop(),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }
}

export interface MapProps {
  map: MapParts;
}
