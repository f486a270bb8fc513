// Turn: the background turns the map within its plane, and a point tilts the plane.

import { batch, signal } from "@preact/signals";
import type { DragMode, Status } from "../../map/drag";
import type { Layout } from "../../map/layout";
import type { At } from "../../math/frame";
import { Tilt } from "../../math/plane";
import { type Point, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import type { Gesture } from "../../ui/pointer";
import { TurnControls } from "./controls";
import { ReachCircle } from "./reach";
import { statusOf } from "./status";
import {
  eigenvaluesOf,
  keep,
  mirrorsOf,
  startOf,
  turnedBy,
  vectorOf,
  whyNoDirection,
} from "./turns";

/** Within so many pixels of the centre, the background turns ever less, or it would spin. */
const HUB = 50;

export class Turn implements DragMode {
  private readonly session: Session;
  readonly #tilt = signal<{ point: Point; tilt: Tilt } | null>(null);

  constructor(private readonly layout: Layout) {
    this.session = layout.session;
  }

  whyNot(): string | null {
    if (this.session.scene.singular.length < 2) {
      return "This analysis has one dimension, so it has no plane to turn.";
    }
    return this.layout.plane.value.length < 2 ? "Choose two dimensions to turn their plane." : null;
  }

  whyFixed(point: Point): string | null {
    return this.whyNot() ?? whyNoDirection(this.session, point);
  }

  move(point: Point, to: At): void {
    const { session } = this;
    let held = session.drag.peek() && this.#tilt.peek();
    if (!held || !samePoint(held.point, point)) {
      const tilt = new Tilt(startOf(session), vectorOf(session, point), eigenvaluesOf(session));
      held = { point, tilt };
    }
    const frame = this.layout.frame.peek();
    const [across, up] = mirrorsOf(session);
    const plane = held.tilt.to([across * frame.valueX(to.x), up * frame.valueY(to.y)]);
    batch(() => {
      this.#tilt.value = held;
      this.session.turning.value = plane;
      if (!session.drag.peek()) session.hold({ point });
    });
  }

  dragBackground(from: At): Gesture | null {
    if (this.whyNot()) return null;
    const { scene } = this.session;
    let [last, degrees] = [from, 0];
    return {
      move: (at) => {
        if (scene !== this.session.scene) return this.cancel();
        degrees += this.#degreesBetween(last, at);
        last = at;
        // Tenths of a degree are finer than a pixel, and keep the script's angle short.
        this.session.turning.value = turnedBy(this.session, Math.round(10 * degrees) / 10);
      },
      end: () => this.release(),
      cancel: () => this.cancel(),
    };
  }

  release(): void {
    const plane = this.session.turning.peek();
    // A point's drag lapses if a refit arrives, and its plane was one of the old analysis.
    const lapsed = this.#tilt.peek() && !this.session.drag.peek();
    batch(() => {
      if (plane && !lapsed) keep(this.session, plane);
      this.session.drop();
      this.#end();
    });
  }

  cancel(): void {
    batch(() => {
      if (this.session.turning.peek()) this.session.jumps.value++;
      this.session.cancelDrag();
      this.#end();
    });
  }

  status(): Status {
    const whyNot = this.whyNot();
    return whyNot ? { text: whyNot } : statusOf(this.session);
  }

  controls() {
    return this.whyNot() ? null : <TurnControls session={this.session} />;
  }

  underlay() {
    const held = this.#tilt.value;
    return held && <ReachCircle layout={this.layout} point={held.point} reach={held.tilt.reach} />;
  }

  #end(): void {
    this.session.turning.value = null;
    this.#tilt.value = null;
  }

  /** Anticlockwise about the centre of the map. */
  #degreesBetween(from: At, to: At): number {
    const { originX, originY } = this.layout.frame.peek();
    const [[ax, ay], [bx, by]] = [from, to].map(({ x, y }) => [x - originX, originY - y]);
    const radians = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    const damping = Math.min((Math.hypot(ax, ay) * Math.hypot(bx, by)) / HUB ** 2, 1);
    return (damping * radians * 180) / Math.PI;
  }
}
