// Where everything on the map is, in pixels.

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { range } from "d3-array";
import type { PlottedSet } from "../draw/plotted";
import { Ruler } from "../draw/ruler";
import { type At, type Box, Frame, type Size } from "../math/frame";
import type { Plane } from "../math/plane";
import { ArrayPool } from "../math/pool";
import {
  type Axis,
  coordinate,
  planeOf,
  shownSets,
  signOf,
  siteScores,
  spanOf,
  unitOf,
} from "../state/axes";
import { largest } from "../state/measures";
import { mapAxes, type Terms, termsOf, turned, unturned } from "../state/plane";
import type { Revision } from "../state/revision";
import type { MapSet, Point } from "../state/scene";
import type { Session } from "../state/session";
import type { Options, Zoom } from "../state/view";
import { isWithheld, rareMass } from "../state/visibility";
import { within } from "../ui/axes";
import type { Side } from "../wire/messages";
import { outline } from "./ellipses";
import { type Contents, firstBox, frameOf, steadyFrame, widened } from "./framing";
import { axisTitle, titleLines } from "./wording";

/** In pixels: a line of an axis's title, and the zoom buttons at the right end of the lower one. */
export const [TITLE_LINE, ZOOM_BUTTONS] = [14, 78];
/** How far down a one-dimensional map each set lies. */
export const LANES = { rows: 0.35, columns: 0.65 };

const AS_AVERAGES = signal("weighted_averages" as const);

export class Layout {
  readonly #pool = new ArrayPool(Float32Array);
  readonly size = signal<Size | null>(null);
  readonly #ruler = new Ruler();
  readonly #outer = computed(() => this.size.value ?? { width: 560, height: 500 });
  /** The lines of the title under the plotting area, and of the one beside it. */
  readonly titles = computed(() => {
    const { width, height } = this.#outer.value;
    const lengths = [width - 60 - (this.isFigure ? 0 : ZOOM_BUTTONS), height - 48];
    const linesOf = (axis: number) =>
      titleLines(axisTitle(this.session, axis), lengths[axis], this.#ruler);
    return [linesOf(0), this.plane.value.length > 1 ? linesOf(1) : []];
  });
  // Apart, so that a title whose figures change in a gesture does not lay the map out again.
  readonly #linesUnder = computed(() => this.titles.value[0].length);
  readonly #linesBeside = computed(() => this.titles.value[1].length);
  readonly margin = computed((): Box => {
    const ticks = this.isFigure ? 38 : 32;
    const left = ticks + TITLE_LINE * Math.max(this.#linesBeside.value, 1);
    return { left, top: 1, right: 1, bottom: 20 + TITLE_LINE * this.#linesUnder.value };
  });
  readonly area = computed(() => within(this.#outer.value, this.margin.value));
  readonly plane = computed(() => planeOf(this.session.view));

  /** The frame of the unmoved points, so that the axes hold still whatever is moved. */
  readonly home = computed(() => {
    const { scene, view, shared } = this.session;
    const area = this.area.value;
    const box = firstBox(area, this.contents.value, scene.rules.filled);
    if (!view.plane.value || this.isFigure) return frameOf(area, box);
    const unturned = this.#contentsOf(shared.unmoved.value, null, true);
    return steadyFrame(area, firstBox(area, unturned, scene.rules.filled), box);
  });
  readonly contents = computed(() =>
    this.#contentsOf(this.session.shared.unmoved.value, this.session.view.plane.value, true),
  );
  readonly frame = computed(() => {
    const zoom = this.session.view.zoom.value;
    if (!zoom) return this.home.value;
    const flat = this.plane.value.length === 1;
    return Frame.around(this.area.value, flat ? [zoom[0], zoom[1], 0, 0] : zoom);
  });

  /** The points before any move, after the last gesture, and in this frame of a drag. */
  readonly unmoved = computed(() => this.#plot(this.session.shared.unmoved.value));
  readonly settled = computed(() => this.#plot(this.session.shared.revision.value));
  readonly current = computed(() => {
    const { drag, turning, revision, plane } = this.session;
    if (!drag.value && !turning.value) return this.settled.value;
    this.#pool.turn();
    return this.#plot(revision.value, plane.value, this.#pool);
  });

  /** The sampling regions on show, as outlines in the map's units. */
  readonly regions = computed(() => this.#regionsOn(this.session.view.plane.value));
  /** The tips of the arrows in the map's units, and the length of a correlation of 1. */
  readonly arrows = computed(() => this.#arrowsOn(this.session.view.plane.value));

  /** If sites are drawn twice, their places as weighted averages. */
  readonly averages = computed(() => this.#averagesOn(this.session.view.plane.value));
  /** The rows, even while they are hidden, since their centroids stay. */
  readonly rows = computed(() => {
    const { shared, view } = this.session;
    return this.#plotSet(shared.revision.value, view, "rows", view.plane.value);
  });

  /** The same as four of those, but in this frame of a turn. Labels and the frame do not read them. */
  readonly turning = {
    unmoved: this.#following(this.unmoved, (plane) =>
      this.#plot(this.session.shared.unmoved.value, plane),
    ),
    regions: this.#following(this.regions, (plane) => this.#regionsOn(plane)),
    averages: this.#following(this.averages, (plane) => this.#averagesOn(plane)),
    arrows: this.#following(this.arrows, (plane) => this.#arrowsOn(plane)),
  };

  /** The passive categories that are selected. As text, so that other selections change nothing. */
  readonly #recalled = computed(() => {
    const { scene, shared } = this.session;
    const selected = shared.view.selection.value.columns;
    return JSON.stringify(selected.filter((i) => isWithheld(scene.sets.columns, i)));
  });

  constructor(
    readonly session: Session,
    /** Whether it is of a figure to export, which shows nothing of the pointer. */
    readonly isFigure = false,
  ) {}

  /** The closest frame that holds all of a revision's points, with their regions and the arrows. */
  around(revision: Revision): Frame {
    const { required, others } = this.#contentsOf(revision, this.session.view.plane.value, false);
    return frameOf(this.area.value, widened(required, others));
  }

  #following<T>(settled: ReadonlySignal<T>, on: (plane: Plane) => T): ReadonlySignal<T> {
    return computed(() => {
      const plane = this.session.turning.value;
      return plane ? on(plane) : settled.value;
    });
  }

  #regionsOn(plane: Plane | null) {
    const { scene, view, looks, shared } = this.session;
    const axes = termsOf(view, plane);
    const sets = shownSets(scene, view).filter(({ side }) => view.ellipses.value.includes(side));
    return sets.flatMap((set) => {
      const { priority, opacity } = looks.value[set.side];
      const hasRegion = (i: number) => opacity[i] > 0 && set.covariances.has(i);
      return largest(priority, scene.rules.paths, hasRegion).map((index) => {
        const point = { set, index };
        const inUnits = (terms: Terms): Terms =>
          terms.map(([dim, part]) => [dim, part * unitOf(shared.unmoved.value, view, point, dim)]);
        return { point, edge: outline(point, axes.map(inUnits)) };
      });
    });
  }

  #arrowsOn(plane: Plane | null) {
    const { scene, view } = this.session;
    if (!scene.arrows) return { factor: 0, tips: [] };
    const factor = scene.arrows.factors[view.scaling.value];
    const axes = termsOf(view, plane);
    const tips = scene.arrows.values.map((all) =>
      turned(axes, (dim) => all[dim - 1] * signOf(view, dim) * factor),
    );
    return { factor, tips };
  }

  /** The view, with the sites as weighted averages; `null` unless sites are drawn twice. */
  #secondView(): Options | null {
    const { scene, view } = this.session;
    return siteScores(scene, view) === "both" ? { ...view, sites: AS_AVERAGES } : null;
  }

  #averagesOn(plane: Plane | null) {
    const view = this.#secondView();
    return view && this.#plotSet(this.session.shared.unmoved.value, view, "rows", plane);
  }

  #contentsOf(revision: Revision, plane: Plane | null, withoutRare: boolean): Contents {
    const { scene, view } = this.session;
    const recalled: number[] = JSON.parse(this.#recalled.value);
    const { factor, tips } = this.#arrowsOn(plane);
    let active: Zoom = [0, 0, 0, 0];
    let others: number[][] = [];
    const required = [...tips, ...this.#regionsOn(plane).flatMap(({ edge }) => edge)];
    const second = this.#secondView();
    if (second) {
      const { rows } = scene.sets;
      const spans = mapAxes(revision, second, rows, plane).map((axis) => spanOf(axis, rows));
      required.push(...[0, 1].map((end) => spans.map((span) => span[end])));
    }
    for (const set of shownSets(scene, view)) {
      const axes = mapAxes(revision, view, set, plane);
      const placeOf = (i: number) => axes.map((axis) => coordinate(axis, i));
      const spans = axes.map((axis) => spanOf(axis, set));
      active = widened(active, [spans.map(([low]) => low), spans.map(([, high]) => high)]);
      if (set.withheld) required.push(...recalled.map(placeOf));
      const extra = range(set.active + set.withheld, set.count);
      const least = withoutRare ? rareMass(set, scene.rules) : 0;
      others = others.concat(extra.filter((i) => set.mass[i] >= least).map(placeOf));
    }
    const circle = [-factor, factor].map((end) => this.plane.value.map(() => end));
    return { active, required: widened(active, required), others, circle };
  }

  /** The principal coordinates, by dimension, that put a point on a pixel. */
  principalAt(point: Point, { x, y }: At): Record<number, number> {
    const [frame, { view, revision }] = [this.frame.peek(), this.session];
    const [axes, place] = [termsOf(view), [frame.valueX(x), frame.valueY(y)]];
    const on = (dim: number) =>
      unturned(axes, place, dim) / unitOf(revision.peek(), view, point, dim);
    return Object.fromEntries(this.plane.peek().map((dim) => [dim, on(dim)]));
  }

  #plot(
    revision: Revision,
    plane = this.session.view.plane.value,
    pool = new ArrayPool(Float32Array),
  ): PlottedSet[] {
    const { scene, view } = this.session;
    return shownSets(scene, view).map(({ side }) =>
      this.#plotSet(revision, view, side, plane, pool),
    );
  }

  #plotSet(
    revision: Revision,
    view: Options,
    side: Side,
    plane: Plane | null,
    pool = new ArrayPool(Float32Array),
  ): PlottedSet {
    const { scene, looks } = this.session;
    const [set, frame] = [scene.sets[side], this.frame.value];
    const [across, up] = mapAxes(revision, view, set, plane, pool);
    return {
      set,
      look: looks.value[set.side],
      x: pixelsOf(across, frame.originX, frame.unit, pool.take(set.count)),
      y: up
        ? pixelsOf(up, frame.originY, -frame.unit, pool.take(set.count))
        : lane(set, frame.height),
    };
  }
}

function pixelsOf(
  { values, factor, weight }: Axis,
  origin: number,
  unit: number,
  pixels: Float32Array,
): Float32Array {
  const step = factor * unit;
  for (let i = 0; i < pixels.length; i++) {
    pixels[i] = origin + values[i] * (weight ? step * Math.sqrt(weight[i]) : step);
  }
  return pixels;
}

/** A crowd is spread evenly over a band, so that its density shows. */
function lane({ side, count, large }: MapSet, height: number): Float32Array {
  const pixels = new Float32Array(count).fill(LANES[side] * height);
  if (large) for (let i = 0; i < count; i++) pixels[i] += (((i * 0.618034) % 1) - 0.5) * 50;
  return pixels;
}
