import { computed, type ReadonlySignal } from "@preact/signals";
import type { Session } from "../state/session";
import type { View } from "../wire/messages";
import type { DragMode, DragModeClass } from "./drag";
import { Gestures } from "./gestures";
import { Glide } from "./glide";
import { Layout } from "./layout";
import { Marks } from "./marks";

type Drags<T> = Partial<Record<View["drag"], T>> & { revise: T };

/** One view's map: its geometry, its motion, its elements and its gestures. */
export class MapParts {
  readonly layout: Layout;
  readonly glide: Glide;
  readonly marks: Marks;
  /** The drags on offer, and the one that is chosen. */
  readonly drags: Drags<DragMode>;
  readonly drag: ReadonlySignal<DragMode>;
  readonly gestures: Gestures;

  constructor(
    readonly session: Session,
    private readonly modes: Drags<DragModeClass>,
    isFigure = false,
  ) {
    this.layout = new Layout(session, isFigure);
    this.glide = new Glide(this.layout);
    this.marks = new Marks(this.layout, this.glide);
    const made = Object.entries(modes).map(([name, Mode]) => [name, new Mode(this.layout)]);
    this.drags = Object.fromEntries(made);
    this.drag = computed(() => this.drags[session.view.drag.value] ?? this.drags.revise);
    this.gestures = new Gestures(this.layout, this.marks, this.drag);
  }

  /** The same map, to be laid out at another size. */
  asFigure(): MapParts {
    return new MapParts(this.session, this.modes, true);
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
