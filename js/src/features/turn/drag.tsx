// Turn: the background turns the map within its plane, and a point tilts the plane.

import { batch, signal } from "@preact/signals";
import { placeOf } from "../../draw/plotted";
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
const HUB = 80;
/**
 * At the point's circle, one pixel would tilt the plane by several degrees, and the other points
 * would jump. So a frame tilts by so many radians, or as far as a faster pointer calls for.
 */
const LEAST_TILT = 0.02;
const MOST_GAIN = 4;

export class Turn implements DragMode {
  private readonly session: Session;
  readonly #held = signal<{ point: Point; tilt: Tilt; pointer: At } | null>(null);
  #nextFrame = 0;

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
    const before = session.drag.peek() && this.#held.peek();
    const goesOn = before && samePoint(before.point, point);
    const tilt = goesOn
      ? before.tilt
      : new Tilt(startOf(session), vectorOf(session, point), eigenvaluesOf(session));
    const from = (goesOn ? before.pointer : placeOf(this.layout.settled.peek(), point)) ?? to;
    const way = Math.hypot(to.x - from.x, to.y - from.y);
    const radius = tilt.reach * this.layout.frame.peek().unit;
    batch(() => {
      this.#held.value = { point, tilt, pointer: to };
      if (!goesOn) session.hold({ point });
      this.#advance(Math.max(LEAST_TILT, (Math.min(way, MOST_GAIN) * way) / radius));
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
    const { session } = this;
    // A point's drag lapses if a refit arrives, and its plane was one of the old analysis.
    const lapsed = this.#held.peek() && !session.drag.peek();
    batch(() => {
      this.#advance(Math.PI);
      const plane = session.turning.peek();
      if (plane && !lapsed) keep(session, plane);
      session.drop();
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
    const held = this.#held.value;
    return held && <ReachCircle layout={this.layout} point={held.point} reach={held.tilt.reach} />;
  }

  /** One frame of a tilt. It goes on in the next if the point has not reached the pointer. */
  #advance(mostRadians: number): void {
    const [held, frame] = [this.#held.peek(), this.layout.frame.peek()];
    cancelAnimationFrame(this.#nextFrame);
    if (!held || !this.session.drag.peek()) return;
    const [across, up] = mirrorsOf(this.session);
    const place = [across * frame.valueX(held.pointer.x), up * frame.valueY(held.pointer.y)];
    const { plane, arrived } = held.tilt.to(place, mostRadians);
    this.session.turning.value = plane;
    if (!arrived) this.#nextFrame = requestAnimationFrame(() => this.#advance(mostRadians));
  }

  #end(): void {
    cancelAnimationFrame(this.#nextFrame);
    this.session.turning.value = null;
    this.#held.value = null;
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
