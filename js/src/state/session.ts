import { batch, computed, signal } from "@preact/signals";
import type { Plane } from "../math/plane";
import { remembered } from "../math/remembered";
import type { View } from "../wire/messages";
import { bySide } from "../wire/messages";
import { groupingOf } from "./groups";
import type { Line } from "./lines";
import { lookOf } from "./looks";
import type { Revision } from "./revision";
import { type MapSet, type Point, type Scene, samePoint } from "./scene";
import type { SharedState, Store } from "./store";
import { equal, type Options, onlyPoint, type Selection } from "./view";

export type Mode = "move" | "select" | "lasso" | "brush";

/** One frame of the dragging of a point. */
export interface Drag {
  point: Point;
  /** The revision to draw in place of the shared one. */
  revision?: Revision;
  /** Why the point is not where the pointer is, if it is not. */
  warning?: string;
}

/** Points that the map picks out, because they all have some feature. */
export interface Highlight {
  set: MapSet;
  points: number[];
  /** The feature's name. */
  label: string;
  has?(point: number): boolean;
  /** Whether having it means being above the average. */
  above?: boolean;
}

/**
 * One view's gestures in progress, laid over the state that all views share. It knows no feature:
 * each keeps its own state for the view in `stateOf`.
 */
export class Session {
  readonly mode = signal<Mode>("move");
  /** The shared options, except those that a gesture is changing. */
  readonly view: Options;
  /** Counts the sudden changes that a gesture causes, which the map animates. */
  readonly jumps = signal(0);
  /** A point that the map should bring into view. */
  readonly located = signal<Point | null>(null);
  /** The points that have the feature which was picked in the selection's description. */
  readonly lit = signal<Highlight | null>(null);
  /** One frame of a turn. It is not a preview, since labels, filters and the frame wait for its end. */
  readonly turning = signal<Plane | null>(null);
  /** The turned plane in this frame, if there is one. */
  readonly plane = computed(() => this.turning.value ?? this.view.plane.value);
  /** The selection at the last drop, or `null` if the user has selected again since. */
  readonly #selectionAtDrop = signal<Selection | null>(null);
  readonly #previews = signal<Partial<View>>({});
  readonly #held = signal<{ drag: Drag; from: Revision } | null>(null);
  readonly #pointed = signal<Point | null>(null);
  readonly #features = new Map<unknown, unknown>();

  /** The drag in progress. It lapses if the map changes under it, as when a refit arrives. */
  readonly drag = computed(() => {
    const held = this.#held.value;
    return held?.from === this.shared.revision.value ? held.drag : null;
  });
  readonly revision = computed(() => this.drag.value?.revision ?? this.shared.revision.value);
  readonly groupings = computed(() =>
    bySide((side) => groupingOf(this.scene.sets[side], this.view, this.shared.groups)),
  );
  readonly looks = computed(() =>
    bySide((side) =>
      lookOf(this.scene.sets[side], this.view, this.scene.rules, this.groupings.value[side]),
    ),
  );
  readonly selected = computed(() => bySide((side) => new Set(this.view.selection.value[side])));
  /** The point under the pointer or the focus, in any pane. */
  readonly hovered = computed(() => {
    const point = this.#pointed.value;
    return point && this.holds(point) ? point : null;
  });

  readonly #dragged = computed(() => {
    const held = this.drag.value?.point;
    return held ? { side: held.set.side, point: held.index } : this.revision.value.lastDragged;
  });
  readonly #movedSide = computed(() => this.#dragged.value?.side);
  readonly #movedIndex = computed(() => this.#dragged.value?.point);
  /** The point that is being moved, or was moved last. It is one object through a whole drag. */
  readonly moved = computed((): Point | null => {
    const [side, index] = [this.#movedSide.value, this.#movedIndex.value];
    return side && index !== undefined ? { set: this.scene.sets[side], index } : null;
  });

  readonly #onlySelected = computed(() => onlyPoint(this.scene, this.shared.view.selection.value));
  /** The point that the Profile pane is about: the one that was moved or selected last. */
  readonly subject = computed(() => {
    const selection = this.shared.view.selection.value;
    const moved = this.moved.value;
    const nothingSelected = selection.rows.length + selection.columns.length === 0;
    const movedSinceSelecting = moved !== null && equal(selection, this.#selectionAtDrop.value);
    if (this.drag.value || nothingSelected || movedSinceSelecting) return moved;
    return this.#onlySelected.value;
  });

  constructor(
    readonly store: Store,
    readonly shared: SharedState,
  ) {
    const names = Object.keys(shared.view) as (keyof View)[];
    const overlay = (name: keyof View) =>
      computed(() => this.#previews.value[name] ?? shared.view[name].value);
    const overlays = names.map((name) => [name, overlay(name)]);
    this.view = Object.fromEntries(overlays);
  }

  get scene(): Scene {
    return this.shared.scene.value;
  }

  /** A feature's own state for this view, which is made when it is first asked for. */
  stateOf<State>(Feature: new (session: Session) => State): State {
    return remembered(this.#features, Feature, () => new Feature(this)) as State;
  }

  /** Whether the point is of the analysis now on show. */
  holds({ set }: Point): boolean {
    return this.scene.sets[set.side] === set;
  }

  /** The point of this label now. A refit may land in the middle of a gesture. */
  latest(point: Point): Point | null {
    if (this.holds(point)) return point;
    const set = this.scene.sets[point.set.side];
    const index = set.labels.indexOf(point.set.labels[point.index]);
    return index < 0 ? null : { set, index };
  }

  /** A point's counts, if this page has them. */
  lineOf(point: Point): Line | null {
    return this.shared.lines.value?.of(point) ?? null;
  }

  /** Have the kernel send a point's counts, if the page lacks them. */
  askForLine(point: Point): void {
    if (!this.store.live || this.lineOf(point)) return;
    this.store.tell({ kind: "line", side: point.set.side, point: point.index });
  }

  /** The same point on the map on show, whose figures differ if counts are supposed. */
  asShown({ set, index }: Point): Point {
    return { set: this.shared.revision.value.scene.sets[set.side], index };
  }

  hover(point: Point | null): void {
    if (!samePoint(point, this.#pointed.peek())) this.#pointed.value = point;
  }

  /** Show a change in this view only. `undefined` takes it back. */
  preview(changes: Partial<View>): void {
    this.#previews.value = { ...this.#previews.peek(), ...changes };
  }

  /** Make a change for every view, and for the kernel. */
  set(changes: Partial<View>): void {
    const entries = Object.entries(changes) as [keyof View, unknown][];
    const { view } = this.shared;
    const changed = entries.filter(([name, value]) => !equal(view[name].peek(), value));
    batch(() => {
      this.preview(Object.fromEntries(entries.map(([name]) => [name, undefined])));
      if (changes.selection) this.#selectionAtDrop.value = null;
      if (changed.length) this.store.set(Object.fromEntries(changed));
    });
  }

  /** Change what the axes show, and drop the zoom, which would now frame some other place. */
  reframe(changes: Partial<View>): void {
    this.set({ ...changes, zoom: null });
  }

  /** Colour by something else, with none of its groups hidden. */
  colourBy(color_by: View["color_by"]): void {
    this.set({ color_by, hide_groups: [] });
  }

  /** Show one frame of a drag, in this view only. */
  hold(drag: Drag): void {
    this.#held.value = { drag, from: this.shared.revision.peek() };
  }

  /** End the drag, and make the changes that it has led to. */
  drop(changes: Partial<View> = {}): void {
    batch(() => {
      if (this.drag.peek()) {
        this.set(changes);
        this.#selectionAtDrop.value = this.shared.view.selection.peek();
      }
      this.#held.value = null;
    });
  }

  /** End the drag with no change. The points glide back. */
  cancelDrag(): void {
    batch(() => {
      if (this.#held.peek()) this.jumps.value++;
      this.#held.value = null;
    });
  }
}
