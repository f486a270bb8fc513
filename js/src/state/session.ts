import { batch, computed, signal } from "@preact/signals";
import { calibrationOf } from "../features/calibration/calibration";
import type { Feature } from "../features/groups/features";
import { Inquiry } from "../features/what-if/inquiry";
import { ArrayPool } from "../math/pool";
import { bySide } from "../wire/messages";
import { planeOf, unitOf } from "./axes";
import { groupingOf } from "./groups";
import type { Line } from "./lines";
import { lookOf } from "./looks";
import type { Move, Revision } from "./revision";
import { type MapSet, type Point, type Scene, samePoint } from "./scene";
import type { SharedState, Store } from "./store";
import { equal, type Options, onlyPoint, type Selection, selectionOf, type View } from "./view";

export type Mode = "move" | "select" | "lasso" | "brush";

/** Each point that is put in place by hand adds to the cost of every frame. */
const MOST_TOGETHER = 500;

interface Drag {
  point: Point;
  from: Revision;
  /** The last frame that had a solution. */
  revision: Revision;
  collapsed: boolean;
}

/** One view's gestures in progress, laid over the state that all views share. */
export class Session {
  readonly mode = signal<Mode>("move");
  /** The shared options, except those that a gesture is changing. */
  readonly view: Options;
  /** Counts the sudden changes that a gesture causes, which the map animates. */
  readonly jumps = signal(0);
  /** A point that the map should bring into view. */
  readonly located = signal<Point | null>(null);
  /** Whether a selected column's axis is drawn. */
  readonly axisShown = signal(true);
  /** The points that have the feature which was picked in the selection's description. */
  readonly lit = signal<(Feature & { set: MapSet; points: number[] }) | null>(null);
  readonly inquiry = new Inquiry(this);
  /** The point whose implied counts were written into the table, until another is chosen. */
  readonly rewritten = signal<Point | null>(null);
  /** The selection as it stood at the last move, unless the user has chosen again since. */
  readonly #outdated = signal<Selection | null>(null);
  readonly #previews = signal<Partial<View>>({});
  readonly #dragged = signal<Drag | null>(null);
  readonly #pool = new ArrayPool(Float64Array);
  readonly #pointed = signal<Point | null>(null);

  readonly drag = computed(() => {
    const drag = this.#dragged.value;
    return drag?.from === this.shared.revision.value ? drag : null;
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

  readonly #onlySelected = computed(() => onlyPoint(this.scene, this.shared.view.selection.value));
  /** The point that the Profile pane is about: the one that was moved or selected last. */
  readonly subject = computed(() => {
    const selection = this.shared.view.selection.value;
    const chosen = selection.rows.length + selection.columns.length > 0;
    const moved = this.inquiry.point.value;
    if (this.drag.value || !chosen || (moved && equal(selection, this.#outdated.value)))
      return moved;
    return this.#onlySelected.value;
  });
  readonly calibration = computed(() => calibrationOf(this));
  readonly columnAxis = computed(() => (this.axisShown.value ? this.calibration.value : null));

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

  hover(point: Point | null): void {
    if (!samePoint(point, this.#pointed.peek())) this.#pointed.value = point;
  }

  /** Show a change in this view only. `undefined` takes it back. */
  preview(changes: Partial<View>): void {
    this.#previews.value = { ...this.#previews.peek(), ...changes };
  }

  set(changes: Partial<View>): void {
    const entries = Object.entries(changes) as [keyof View, unknown][];
    const { view } = this.shared;
    const news = entries.filter(([name, value]) => !equal(view[name].peek(), value));
    batch(() => {
      this.preview(Object.fromEntries(entries.map(([name]) => [name, undefined])));
      if (changes.selection) this.#outdated.value = this.rewritten.value = null;
      if (news.length) this.store.set(Object.fromEntries(news));
    });
  }

  /** Change what the axes show. A zoom would then frame some other place, so it goes. */
  reframe(changes: Partial<View>): void {
    this.set({ ...changes, zoom: null });
  }

  /** Other colours start with every group on show. */
  colourBy(color_by: View["color_by"]): void {
    this.set({ color_by, hide_groups: [] });
  }

  /** Why a point cannot be moved, if it cannot. */
  whyFixed({ set, index }: Point): string | null {
    const follows = "A supplementary point only follows. Make it active to move it.";
    const crowd = `Up to ${MOST_TOGETHER} points can be dragged together. Select fewer.`;
    if (this.scene.immovable || index >= set.active) return this.scene.immovable ?? follows;
    return this.#companions({ set, index }).length < MOST_TOGETHER ? null : crowd;
  }

  /** One frame of a drag, to principal coordinates by dimension. A selection moves as one. */
  dragTo(point: Point, to: Record<number, number>): void {
    const from = this.shared.revision.peek();
    const before = this.drag.peek();
    const { side } = point.set;
    const moved = from.move(this.#gesture(from, point, to), this.#pool);
    if (!before && this.store.live && !this.lineOf(point)) {
      this.store.tell({ kind: "line", side, point: point.index });
    }
    const { collapsed } = moved;
    const revision = collapsed ? (before?.revision ?? from) : moved;
    if (!collapsed) this.#pool.turn();
    batch(() => {
      if (!before && from.lastMove && from.lastMove.side !== side) this.jumps.value++;
      this.#dragged.value = { point, from, revision, collapsed };
    });
  }

  release(): void {
    const drag = this.drag.peek();
    batch(() => {
      this.#dragged.value = null;
      if (!drag) return;
      this.set({ revision: drag.revision.plan });
      this.#outdated.value = this.shared.view.selection.peek();
    });
  }

  /** Revise the data: put the last moved point's implied counts into the table. */
  async writeImplied(): Promise<void> {
    const [point, target] = [this.inquiry.point.peek(), this.inquiry.target.peek()];
    if (!point || !target) return;
    const to = Object.fromEntries(planeOf(this.view).map((dim, k) => [dim, target[k]]));
    // A refit discards the moves, and the selection keeps the point in the Profile pane.
    this.set({ selection: selectionOf([point]) });
    await this.store.tell({ kind: "imply", side: point.set.side, point: point.index, to });
    if (!this.holds(point)) this.rewritten.value = this.latest(point);
  }

  cancelDrag(): void {
    batch(() => {
      if (this.#dragged.peek()) this.jumps.value++;
      this.#dragged.value = null;
    });
  }

  /** The other selected points of its set that can move, if this one is selected. */
  #companions({ set, index }: Point): number[] {
    const selected = this.shared.view.selection.peek()[set.side];
    return selected.includes(index) ? selected.filter((i) => i !== index && i < set.active) : [];
  }

  /** The held point comes last. Its companions go as far across the map as it does. */
  #gesture(from: Revision, held: Point, to: Record<number, number>): Move[] {
    const { set } = held;
    const unit = (index: number, dim: number) => unitOf(from, this.view, { set, index }, dim);
    const steps = Object.keys(to)
      .map(Number)
      .map((dim) => [
        dim,
        (to[dim] - from.principal(set.side, held.index, dim)) * unit(held.index, dim),
      ]);
    const placeOf = (index: number): Record<number, number> =>
      Object.fromEntries(
        steps.map(([dim, step]) => [
          dim,
          from.principal(set.side, index, dim) + step / unit(index, dim),
        ]),
      );
    return [...this.#companions(held), held.index].map((point, n) => ({
      side: set.side,
      point,
      to: point === held.index ? to : placeOf(point),
      ...(n > 0 && { together: true }),
    }));
  }
}
