// What if, as a drag: the held point's counts change, and the table is analysed again.

import { batch, signal } from "@preact/signals";
import { mean, sum } from "d3-array";
import type { DragMode, Status } from "../../map/drag";
import type { Layout } from "../../map/layout";
import type { At } from "../../math/frame";
import { distance, encloses, nearestOnOutline } from "../../math/hull";
import { coordinate, drawnAxis, shownSets } from "../../state/axes";
import type { Line } from "../../state/lines";
import { Revision } from "../../state/revision";
import { type Point, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import type { Supposition } from "../../wire/messages";
import { type Held, HeldPoint } from "./held";
import { Inquiry, labelOf, sampleOf, whyNoCounts, whyNotSupposable } from "./inquiry";
import { pixelAt, placeAt } from "./places";
import { type Course, pursue, type Trial } from "./pursuit";
import { statusOf } from "./status";

/** In pixels: a point that is this near the pointer has reached it. */
const NEAR_ENOUGH = 3;
/** In one frame, no point goes further than so many pixels, or so many times the pointer's way. */
const LEAST_ALLOWANCE = 8;
const MOST_GAIN = 3;
/** The share of its reach that a point is kept within. On the very edge, a count is none or endless. */
const WITHIN_REACH = 0.998;

interface Outcome extends Trial {
  supposition: Supposition;
  revision: Revision;
  atEdge: boolean;
}

/** One drag. Places are in pixels: across, and on a map of two dimensions down too. */
interface Pursuit {
  point: Point;
  course: Course<Outcome>;
  reach: number[][];
  outcome: Outcome;
  pointer: number[];
}

export class WhatIf implements DragMode {
  private readonly session: Session;
  private readonly inquiry: Inquiry;
  readonly #held = signal<Held | null>(null);
  #pursuit: Pursuit | null = null;
  #nextFrame = 0;

  constructor(private readonly layout: Layout) {
    this.session = layout.session;
    this.inquiry = this.session.stateOf(Inquiry);
  }

  whyNot(): string | null {
    return whyNoCounts(this.session);
  }

  whyFixed(point: Point): string | null {
    const { locked } = this.inquiry.suppositionOf(point);
    if (locked.length && locked.length === this.session.lineOf(point)?.counts.length) {
      return `Every cell of ${labelOf(point)} is locked. Unlock those that may change.`;
    }
    return whyNotSupposable(this.session, point);
  }

  move(point: Point, to: At): void {
    const { session } = this;
    const line = session.lineOf(point);
    if (!line) {
      if (!session.drag.peek()) session.askForLine(point);
      session.hold({ point });
      return;
    }
    const goesOn = session.drag.peek()?.revision && samePoint(point, this.#pursuit?.point);
    const pursuit = (goesOn && this.#pursuit) || this.#begin(line);
    const pointer = this.#vector(to);
    const way = distance(pointer, pursuit.pointer);
    this.#pursuit = Object.assign(pursuit, { pointer });
    this.#advance(pursuit, 1, Math.max(LEAST_ALLOWANCE, MOST_GAIN * way));
  }

  release(): void {
    const pursuit = this.#pursuit;
    if (pursuit && this.session.drag.peek()) this.#advance(pursuit, 6);
    this.#end(() => this.inquiry.drop());
  }

  cancel(): void {
    this.#end(() => this.session.cancelDrag());
  }

  status(): Status {
    return statusOf(this.session);
  }

  underlay() {
    return <HeldPoint layout={this.layout} held={this.#held} />;
  }

  #end(finish: () => void): void {
    if (this.#nextFrame) cancelAnimationFrame(this.#nextFrame);
    this.#pursuit = null;
    batch(() => {
      this.#held.value = null;
      finish();
    });
  }

  /** With an allowance it does one frame's work, and goes on by itself if it has not arrived. */
  #advance(pursuit: Pursuit, frames: number, allowance?: number): void {
    const { point, course, reach, pointer } = pursuit;
    const { stepsPerFrame } = this.session.shared.supposedMaps.peek();
    const { trial, arrived } = stepsPerFrame
      ? pursue(course, pursuit.outcome, pointer, frames * stepsPerFrame, allowance)
      : follow(course, pursuit.outcome, pointer);
    pursuit.outcome = trial;
    const isShort = distance(trial.landed, pointer) > NEAR_ENOUGH && (arrived || !allowance);
    const reason = trial.atEdge
      ? this.#beyondReach(point, trial.supposition)
      : `${labelOf(point)} can come no nearer: the map turns as its counts change.`;
    batch(() => {
      this.inquiry.hold(point, trial.revision.scene);
      this.inquiry.shortfall.value = isShort ? { of: trial.supposition, reason } : null;
      this.#held.value = { point, reach, ...trial, pointer };
    });
    if (this.#nextFrame) cancelAnimationFrame(this.#nextFrame);
    if (arrived || !allowance) return;
    // It waits out this frame, which has had its work. A move in the next one cancels it.
    this.#nextFrame = requestAnimationFrame(() => {
      this.#nextFrame = requestAnimationFrame(() => {
        if (this.session.drag.peek()) this.#advance(pursuit, 1, LEAST_ALLOWANCE);
      });
    });
  }

  #beyondReach(point: Point, { locked }: Supposition): string {
    const counts = locked.length ? "With those cells locked, no counts" : "No counts";
    return `${counts} could take ${labelOf(point)} further: it is at the edge of its reach.`;
  }

  #begin(line: Line): Pursuit {
    const { layout, inquiry } = this;
    const { shared } = this.session;
    const { point } = line;
    const [first, plane] = [shared.unmoved.peek(), layout.plane.peek()];
    const before = inquiry.suppositionOf(point);
    const corners = sampleOf(line, plane, before.locked).reach;
    const middle = plane.map((_, k) => mean(corners, (corner) => corner[k]) ?? 0);
    const reach = corners.map((corner) =>
      corner.map((at, k) => middle[k] + WITHIN_REACH * (at - middle[k])),
    );
    const pixelOf = (place: number[], on = first) => pixelAt(layout, point, place, on);
    const placeOn = (revision: Revision) =>
      plane.map((dim) => revision.principal(point.set.side, point.index, dim));

    const { stepsPerFrame } = shared.supposedMaps.peek();
    const seen = (revision: Revision) => ({
      revision,
      landed: pixelOf(placeOn(revision), revision),
      everyone: stepsPerFrame ? everyoneOn(layout, revision) : new Float64Array(),
    });

    const attempt = (pixel: number[], last: Outcome): Outcome | null => {
      const wanted = placeAt(layout, point, pixel, first);
      const place = encloses(reach, wanted) ? wanted : nearestOnOutline(reach, wanted);
      const to = Object.fromEntries(plane.map((dim, k) => [dim, place[k]]));
      const supposition = { ...before, to };
      const scene = inquiry.mapWith(supposition, last.revision.scene);
      if (!scene) return null;
      const revision = Revision.of(scene);
      const asked = pixelOf(place);
      const atEdge = distance(asked, pixelOf(nearestOnOutline(reach, place))) < 1;
      return { supposition, atEdge, asked, ...seen(revision) };
    };

    const revision = shared.revision.peek().scene.supposed ? shared.revision.peek() : first;
    const asked = pixelOf(placeOn(first).map((home, k) => before.to[plane[k]] ?? home));
    const resting = { supposition: before, atEdge: false, asked, ...seen(revision) };
    // A place that was supposed on another plane gives other counts on this one.
    const wasElsewhere = Object.keys(before.to).some((dim) => !plane.includes(Number(dim)));
    if (wasElsewhere) this.session.jumps.value++;
    return {
      point,
      course: { attempt, inside: pixelOf(middle), reuses: stepsPerFrame > 1 ? 0 : 8 },
      reach: reach.map((corner) => pixelOf(corner)),
      outcome: attempt(asked, resting) ?? resting,
      pointer: resting.landed,
    };
  }

  #vector({ x, y }: At): number[] {
    return this.layout.plane.peek().length > 1 ? [x, y] : [x];
  }
}

/** In a large table the axes hold still during the drag, so the point goes where it is asked to. */
function follow(course: Course<Outcome>, last: Outcome, pointer: number[]) {
  const asked = last.asked.map((at, k) => at + pointer[k] - last.landed[k]);
  return { trial: course.attempt(asked, last) ?? last, arrived: true };
}

/** Only the ways between these places matter, so they need neither the origin nor any turn. */
function everyoneOn({ session, plane, frame }: Layout, revision: Revision): Float64Array {
  const sets = shownSets(session.scene, session.view);
  const { unit } = frame.peek();
  const places = new Float64Array(2 * sum(sets, ({ count }) => count));
  let start = 0;
  for (const set of sets) {
    for (const [k, dim] of plane.peek().entries()) {
      const axis = drawnAxis(revision, session.view, set, dim);
      for (let i = 0; i < set.count; i++) places[start + 2 * i + k] = unit * coordinate(axis, i);
    }
    start += 2 * set.count;
  }
  return places;
}
