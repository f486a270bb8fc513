// Where everything on the map is, in pixels.

import { computed, signal } from "@preact/signals";
import { range, sum } from "d3-array";
import type { PlottedSet } from "../draw/plotted";
import { type At, type Box, Frame, type Size } from "../math/frame";
import { ArrayPool } from "../math/pool";
import {
  type Axis,
  coordinate,
  drawnAxis,
  planeOf,
  shownSets,
  signOf,
  spanOf,
  unitOf,
} from "../state/axes";
import { largest } from "../state/measures";
import type { Revision } from "../state/revision";
import type { MapSet, Point } from "../state/scene";
import type { Session } from "../state/session";
import type { Zoom } from "../state/view";
import { isWithheld } from "../state/visibility";
import { within } from "../ui/axes";
import { outline } from "./ellipses";
import { type Contents, firstBox, frameOf, widened } from "./framing";

export const MARGIN: Box = { left: 46, top: 1, right: 1, bottom: 34 };
/** How far down a one-dimensional map each set lies. */
export const LANES = { rows: 0.35, columns: 0.65 };

export class Layout {
  readonly #pool = new ArrayPool(Float32Array);
  readonly size = signal<Size | null>(null);
  readonly area = computed(() => within(this.size.value ?? { width: 560, height: 500 }, MARGIN));
  readonly plane = computed(() => planeOf(this.session.view));

  /** The frame of the unmoved points, so that the axes hold still whatever is moved. */
  readonly home = computed(() => {
    const [area, { filled }] = [this.area.value, this.session.scene.rules];
    return frameOf(area, firstBox(area, this.contents.value, filled));
  });
  readonly contents = computed(() => this.#contentsOf(this.session.shared.unmoved.value, true));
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
    if (!this.session.drag.value) return this.settled.value;
    this.#pool.turn();
    return this.#plot(this.session.revision.value, this.#pool);
  });

  /** The sampling regions on show, as outlines in the map's units. */
  readonly regions = computed(() => {
    const { scene, view, looks } = this.session;
    const unmoved = this.session.shared.unmoved.value;
    const plane = this.plane.value;
    const sets = shownSets(scene, view).filter(({ side }) => view.ellipses.value.includes(side));
    return sets.flatMap((set) => {
      const { priority, opacity } = looks.value[set.side];
      const hasRegion = (i: number) => opacity[i] > 0 && set.covariances.has(i);
      return largest(priority, scene.rules.paths, hasRegion).map((index) => {
        const point = { set, index };
        const units = plane.map((dim) => unitOf(unmoved, view, point, dim));
        const centre = plane.map((dim) => set.base[dim][index] * set.scale[dim]);
        const steps = outline(point, plane) ?? [];
        return {
          point,
          edge: steps.map((step) => step.map((by, k) => (centre[k] + by) * units[k])),
        };
      });
    });
  });

  /** The tips of the arrows in the map's units, and the length of a correlation of 1. */
  readonly arrows = computed(() => {
    const { scene, view } = this.session;
    if (!scene.arrows) return { factor: 0, tips: [] };
    const factor = scene.arrows.factors[view.scaling.value];
    const tips = scene.arrows.values.map((all) =>
      this.plane.value.map((dim) => all[dim - 1] * signOf(view, dim) * factor),
    );
    return { factor, tips };
  });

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
    const { required, others } = this.#contentsOf(revision, false);
    return frameOf(this.area.value, widened(required, others));
  }

  #contentsOf(revision: Revision, withoutRare: boolean): Contents {
    const { scene, view } = this.session;
    const recalled: number[] = JSON.parse(this.#recalled.value);
    const { factor, tips } = this.arrows.value;
    let active: Zoom = [0, 0, 0, 0];
    let others: number[][] = [];
    const required = [...tips, ...this.regions.value.flatMap(({ edge }) => edge)];
    for (const set of shownSets(scene, view)) {
      const axes = this.plane.value.map((dim) => drawnAxis(revision, view, set, dim));
      const placeOf = (i: number) => axes.map((axis) => coordinate(axis, i));
      const spans = axes.map((axis) => spanOf(axis, { ...set, withheld: set.count }));
      active = widened(active, [spans.map(([low]) => low), spans.map(([, high]) => high)]);
      if (set.withheld) required.push(...recalled.map(placeOf));
      const extra = range(set.active + set.withheld, set.count);
      const hasRare = withoutRare && set.of_records && extra.length > 0;
      const least = hasRare
        ? (scene.rules.rare * sum(set.mass.subarray(0, set.active))) / set.active
        : 0;
      others = others.concat(extra.filter((i) => set.mass[i] >= least).map(placeOf));
    }
    const circle = [-factor, factor].map((end) => this.plane.value.map(() => end));
    return { active, required: widened(active, required), others, circle };
  }

  /** The principal coordinates, by dimension, that put a point on a pixel. */
  principalAt(point: Point, { x, y }: At): Record<number, number> {
    const frame = this.frame.peek();
    const values = [frame.valueX(x), frame.valueY(y)];
    const unit = (dim: number) =>
      unitOf(this.session.revision.peek(), this.session.view, point, dim);
    return Object.fromEntries(this.plane.peek().map((dim, k) => [dim, values[k] / unit(dim)]));
  }

  #plot(revision: Revision, pool = new ArrayPool(Float32Array)): PlottedSet[] {
    const { scene, view, looks } = this.session;
    const frame = this.frame.value;
    return shownSets(scene, view).map((set) => {
      const [across, up] = this.plane.value.map((dim) => drawnAxis(revision, view, set, dim));
      return {
        set,
        look: looks.value[set.side],
        x: pixelsOf(across, frame.originX, frame.unit, pool.take(set.count)),
        y: up
          ? pixelsOf(up, frame.originY, -frame.unit, pool.take(set.count))
          : lane(set, frame.height),
      };
    });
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
