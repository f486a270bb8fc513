// ViSta's statistical revision as a drag: the point moves, and the other set is solved again.

import { batch } from "@preact/signals";
import type { DragMode, Status } from "../../map/drag";
import type { Layout } from "../../map/layout";
import type { At } from "../../math/frame";
import { ArrayPool } from "../../math/pool";
import { unitOf } from "../../state/axes";
import { whyTilted } from "../../state/plane";
import type { Revision } from "../../state/revision";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { NOTHING_SUPPOSED } from "../../state/supposed";
import type { Gesture } from "../../wire/messages";
import { OTHER } from "../../wire/messages";
import { statusOf } from "./status";

/** Each point that is put in place by hand adds to the cost of every frame. */
const MOST_TOGETHER = 500;

export class Revise implements DragMode {
  private readonly session: Session;
  readonly #pool = new ArrayPool(Float64Array);

  constructor(private readonly layout: Layout) {
    this.session = layout.session;
  }

  whyNot(): string | null {
    return this.session.scene.immovable ?? whyTilted(this.session.view);
  }

  whyFixed(point: Point): string | null {
    const whyNot = this.whyNot();
    if (whyNot) return whyNot;
    if (point.index >= point.set.active) {
      return "A supplementary point only follows. Make it active to move it.";
    }
    if (this.#companions(point).length >= MOST_TOGETHER) {
      return `Up to ${MOST_TOGETHER} points can be dragged together. Select fewer.`;
    }
    return null;
  }

  move(point: Point, to: At): void {
    this.moveTo(point, this.layout.principalAt(point, to));
  }

  /** One frame of a drag, to principal coordinates by dimension. A selection moves as one. */
  moveTo(point: Point, to: Record<number, number>): void {
    const { session } = this;
    const from = session.shared.revised.peek();
    const before = session.drag.peek();
    const { side, name } = point.set;
    const revision = from.move(this.#gestureOf(from, point, to), this.#pool);
    if (!before) session.askForLine(point);
    batch(() => {
      // Moving the other set from last time solves this one afresh, so the points jump.
      // They do too when the move takes the place of supposed counts.
      const afresh = (from.lastMove?.side ?? side) !== side;
      if (!before && (afresh || from !== session.shared.revision.peek())) session.jumps.value++;
      if (revision.collapsed) {
        const others = session.scene.sets[OTHER[side]].name;
        const warning = `There the ${name} collapse into fewer dimensions, and no ${others} can be solved. The last valid place is held.`;
        session.hold({ point, revision: before?.revision, warning });
      } else {
        this.#pool.turn();
        session.hold({ point, revision });
      }
    });
  }

  release(): void {
    const revision = this.session.drag.peek()?.revision?.plan;
    this.session.drop(revision ? { revision, supposed: NOTHING_SUPPOSED } : {});
  }

  cancel(): void {
    this.session.cancelDrag();
  }

  status(): Status {
    const { scene, view } = this.session;
    const status = statusOf(this.session, view.panes.value.includes("fit"));
    const whyNot = whyTilted(view) && (scene.immovable ?? whyTilted(view));
    return whyNot ? { text: `${status.text} ${whyNot}` } : status;
  }

  /** The other selected points of its set that can move, if this one is selected. */
  #companions({ set, index }: Point): number[] {
    const selected = this.session.shared.view.selection.peek()[set.side];
    return selected.includes(index) ? selected.filter((i) => i !== index && i < set.active) : [];
  }

  /** The held point comes last. Its companions go as far across the map as it does. */
  #gestureOf(from: Revision, held: Point, to: Record<number, number>): Gesture {
    const { set } = held;
    const { side } = set;
    const unit = (index: number, dim: number) =>
      unitOf(from, this.session.view, { set, index }, dim);
    const placeOf = (index: number) => {
      const place: Record<number, number> = {};
      for (const dim of Object.keys(to).map(Number)) {
        const stepOnMap = (to[dim] - from.principal(side, held.index, dim)) * unit(held.index, dim);
        place[dim] = from.principal(side, index, dim) + stepOnMap / unit(index, dim);
      }
      return place;
    };
    const companions = this.#companions(held);
    return { side, points: [...companions, held.index], places: [...companions.map(placeOf), to] };
  }
}
