// What the pointer and the keys do to the map.

import { type ReadonlySignal, signal } from "@preact/signals";
import { besidePoint, labelBox } from "../draw/labels";
import { closestPoint, placeOf, pointsInside } from "../draw/plotted";
import { type At, type Box, clamp, type Frame, inBox } from "../math/frame";
import { keyOf, type Point, samePoint } from "../state/scene";
import type { Session } from "../state/session";
import { equal, NOTHING, type Offset, selectionOf } from "../state/view";
import { ARROWS, isChoosing, withCommand } from "../ui/events";
import { type Gesture, reachOf, type Surface } from "../ui/pointer";
import { choose, Selector } from "../ui/selector";
import type { View } from "../wire/messages";
import { chosenOnSpot, nextOnSpot } from "./coincident";
import type { DragMode } from "./drag";
import { Editing, withPoint } from "./editor";
import type { Layout } from "./layout";
import type { Marks, PlacedMark } from "./marks";

/** A zoom goes to the kernel once the wheel or the fingers have rested this long. */
const ZOOM_REST_MS = 200;
/** The bounds of a zoom, as multiples of the scale that fits the points. */
const WIDEST_ZOOM = 1 / 20;
const CLOSEST_ZOOM = 2000;
/** The side of the brush, in pixels. */
const BRUSH = 48;

export class Gestures implements Surface {
  readonly selector: Selector;
  /** The point whose figures are shown. */
  readonly described = signal<Point | null>(null);
  readonly cursor = signal("default");
  /** Whether the focus came from a press. Browsers would draw a focus ring for it, so we hide that. */
  readonly pressed = signal(false);
  private readonly session: Session;
  /** A label's place while an arrow key is down. */
  #nudged: Partial<View> | null = null;
  #resting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly marks: Marks,
    private readonly drag: ReadonlySignal<DragMode>,
  ) {
    this.session = layout.session;
    const inside = (box: Box) => pointsInside(layout.settled.peek(), box);
    this.selector = new Selector(this.session, inside, BRUSH);
  }

  press(at: At, event: PointerEvent): Gesture {
    const { session } = this;
    const point = this.#pointAt(at, reachOf(event));
    const label = point ? undefined : this.#labelAt(at);
    const target = point ?? label?.point;
    const click = (release: PointerEvent) => {
      const chosen = point && !release.shiftKey ? nextOnSpot(this.layout, point) : target;
      choose(session, chosen ? selectionOf([chosen]) : NOTHING, release);
      if (release.pointerType === "touch" || chosen !== target)
        this.described.value = chosen ?? null;
    };
    if (target) {
      const element = `[data-point="${keyOf(target)}"]`;
      (event.currentTarget as Element)
        .querySelector<SVGElement>(element)
        ?.focus({ preventScroll: true });
      this.pressed.value = true;
    }
    this.described.value = null;
    if (session.mode.peek() !== "move") return this.selector.press(at, event, click);
    if (label) return { ...this.#dragLabel(label, at), click };
    if (point && !this.drag.peek().whyNot()) return { ...this.#dragPoint(point, at), click };
    return { ...(this.drag.peek().dragBackground?.(at) ?? this.#pan(at)), click };
  }

  hover(at: At | null): void {
    const mode = this.session.mode.peek();
    this.selector.hover(at);
    const point = at && mode !== "brush" ? this.#pointAt(at, reachOf()) : null;
    const label = at && mode !== "brush" && !point ? this.#labelAt(at) : undefined;
    this.point(point ?? label?.point ?? null);
    if (mode !== "move") this.cursor.value = "crosshair";
    else if (point) this.cursor.value = this.drag.peek().whyFixed(point) ? "pointer" : "grab";
    else this.cursor.value = label ? "move" : "default";
  }

  /** Light a point up in every pane, and show its figures. */
  point(point: Point | null): void {
    this.session.hover(point);
    if (!samePoint(point, this.described.peek())) this.described.value = point;
  }

  doubleClick(at: At): void {
    const label = this.#labelAt(at);
    if (!label) return;
    // The first click selected the point, which was not what the user meant.
    this.session.set({ selection: NOTHING });
    this.#edit(label);
  }

  #edit(mark: PlacedMark): void {
    const box = labelBox(mark, mark.offset ?? besidePoint(mark));
    const x = this.layout.margin.peek().left + (box.left + box.right) / 2;
    this.point(null);
    this.session.stateOf(Editing).open.value = {
      kind: "label",
      point: mark.point,
      at: { x, y: box.bottom + 4 },
    };
  }

  zoom(factor: number, from: At, to: At): void {
    const frame = this.#magnified(factor, from);
    const { zoom } = frame.shifted(to.x - from.x, to.y - from.y);
    this.session.preview({ zoom });
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.session.set({ zoom }), ZOOM_REST_MS);
  }

  zoomBy(factor: number): void {
    const { width, height } = this.layout.area.peek();
    this.#show(this.#magnified(factor, { x: width / 2, y: height / 2 }));
  }

  showAll(): void {
    const { layout, session } = this;
    const [home, whole] = [layout.home.peek(), layout.around(session.revision.peek())];
    const [left, right, bottom, top] = whole.zoom;
    const offCentre = Math.hypot(
      home.x((left + right) / 2) - home.width / 2,
      home.y((bottom + top) / 2) - home.height / 2,
    );
    const nearlyHome = whole.unit > 0.95 * home.unit && offCentre < 20;
    // Once far points have been shown, the same button goes back to the first frame.
    const shownAlready =
      equal(whole.zoom, session.view.zoom.peek()) && !session.revision.peek().lastDragged;
    this.#show(nearlyHome || shownAlready ? null : whole);
  }

  /** Bring a point into view, if it is out of it. */
  locate(point: Point): void {
    const frame = this.layout.frame.peek();
    const at = placeOf(this.layout.settled.peek(), point);
    if (!at || frame.holds(at.x, at.y)) return;
    this.#show(frame.shifted(frame.width / 2 - at.x, frame.height / 2 - at.y));
  }

  /** Arrows move a point, and with Alt its label. Holding one down is one gesture. */
  keyDown(mark: PlacedMark, event: KeyboardEvent): void {
    const { session } = this;
    const { point } = mark;
    const way = ARROWS[event.key];
    if (way || event.key === "Tab") this.pressed.value = false;
    if (isChoosing(event)) {
      choose(session, selectionOf([point]), event);
    } else if (event.key === "F2") {
      this.#edit(mark);
    } else if (event.key === "Escape" && session.drag.peek()) {
      this.drag.peek().cancel();
    } else if (way && !withCommand(event)) {
      // The point's figures would cover the map that the keys are changing.
      this.described.value = null;
      const [right, down] = way.map((step) => step * (event.shiftKey ? 20 : 4));
      const at = placeOf(this.layout.current.peek(), point) ?? mark;
      const [x, y] = mark.offset ?? besidePoint(mark);
      if (event.altKey) {
        this.#nudged = this.#withOffset(point, [x + right, y + down]);
        session.preview(this.#nudged);
      } else if (right || this.layout.plane.peek().length > 1) {
        this.#moveTo(point, { x: at.x + right, y: at.y + down });
      }
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  blur(): void {
    // A key that is held as the focus leaves will not be seen to go up.
    if (!this.pressed.peek()) this.#letGo();
    this.pressed.value = false;
    this.point(null);
  }

  keyUp(event: KeyboardEvent): void {
    if (event.key in ARROWS) this.#letGo();
  }

  stop(): void {
    clearTimeout(this.#resting);
  }

  #letGo(): void {
    if (this.#nudged) this.session.set(this.#nudged);
    this.#nudged = null;
    this.drag.peek().release();
  }

  #magnified(factor: number, { x, y }: At): Frame {
    const frame = this.layout.frame.peek();
    const now = frame.unit / this.layout.home.peek().unit;
    // A view that Python or a far move has set beyond the bounds can still come back.
    const allowed = clamp(factor, Math.min(WIDEST_ZOOM / now, 1), Math.max(CLOSEST_ZOOM / now, 1));
    return frame.magnified(allowed, x, y);
  }

  #show(frame: Frame | null): void {
    clearTimeout(this.#resting);
    this.session.set({ zoom: frame?.zoom ?? null });
  }

  #moveTo(held: Point, at: At): void {
    const point = this.session.latest(held);
    if (!point) return;
    const reason = this.drag.peek().whyFixed(point);
    if (reason) this.session.store.error.value = reason;
    else this.drag.peek().move(point, at);
  }

  #dragPoint(point: Point, from: At): Gesture {
    const mark = this.marks.placed.peek().find((each) => samePoint(each.point, point));
    const start = mark ?? placeOf(this.layout.current.peek(), point) ?? from;
    return {
      move: ({ x, y }) => this.#moveTo(point, { x: start.x + x - from.x, y: start.y + y - from.y }),
      end: () => this.drag.peek().release(),
      cancel: () => this.drag.peek().cancel(),
    };
  }

  #dragLabel({ point, offset }: PlacedMark, from: At): Gesture {
    const [right, down] = offset ?? [0, 0];
    let changes = {};
    return {
      move: ({ x, y }) => {
        const moved: Offset = [Math.round(right + x - from.x), Math.round(down + y - from.y)];
        changes = this.#withOffset(point, moved);
        this.session.preview(changes);
      },
      end: () => this.session.set(changes),
      cancel: () => this.session.preview({ label_offsets: undefined }),
    };
  }

  #pan(from: At): Gesture {
    const start = this.layout.frame.peek();
    let frame = start;
    return {
      move: ({ x, y }) => {
        frame = start.shifted(x - from.x, y - from.y);
        this.session.preview({ zoom: frame.zoom });
      },
      end: () => this.#show(frame),
      cancel: () => this.session.preview({ zoom: undefined }),
      yields: !this.session.view.zoom.peek(),
    };
  }

  #withOffset(point: Point, offset: Offset) {
    return {
      label_offsets: withPoint(this.session.shared.view.label_offsets.peek(), point, offset),
    };
  }

  /** Points drawn as elements come first, or a column could not be picked out of a crowd of rows. */
  #pointAt(at: At, reach: number): Point | null {
    const gap = ({ x, y }: PlacedMark) => Math.hypot(x - at.x, y - at.y);
    const pointed = this.session.hovered.peek();
    const placed = this.marks.placed
      .peek()
      .filter((each) => each.offset || !samePoint(each.point, pointed) || !each.point.set.large);
    const [mark] = placed
      .filter((each) => gap(each) <= Math.max(reach, each.radius))
      .sort((a, b) => gap(a) - gap(b));
    // A press on a label takes the label, unless it is also almost on a mark.
    const onLabel = this.#labelAt(at);
    if (mark && (!onLabel || gap(mark) <= mark.radius + reach / 2)) {
      return chosenOnSpot(this.layout, mark.point);
    }
    const inCrowd = onLabel ? null : closestPoint(this.layout.current.peek(), at, reach);
    return inCrowd && chosenOnSpot(this.layout, inCrowd);
  }

  #labelAt(at: At): PlacedMark | undefined {
    const covers = (mark: PlacedMark) =>
      mark.offset && inBox(labelBox(mark, mark.offset), at.x, at.y);
    return this.marks.placed.peek().find(covers);
  }
}
