// What the counts say about the point that was moved last, or is being moved.

import { computed, signal } from "@preact/signals";
import { outlineOf } from "../../map/ellipses";
import { BinnedMultinomial } from "../../math/binned";
import { Multinomial } from "../../math/implied";
import { planeOf } from "../../state/axes";
import type { Line } from "../../state/lines";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { selectionOf } from "../../state/view";

/** With more filled cells, a region costs too much for a frame, and is all but its ellipse. */
const MOST_EXACT = 1000;
/** With more, so do the implied counts, which are binned until the point is dropped. */
const MOST_UNBINNED = 10_000;

export class Inquiry {
  readonly point = computed(() => this.session.moved.value);
  /** The point whose implied counts were last written into the table. */
  readonly rewritten = signal<Point | null>(null);

  readonly line = computed(() => this.point.value && this.session.lineOf(this.point.value));

  readonly #unit = computed(() => this.session.shared.lines.value?.unit);

  readonly sample = computed(() => {
    const [line, unit] = [this.line.value, this.#unit.value];
    if (!line || typeof unit !== "number") return null;
    const vertices = planeOf(this.session.view).map((dim) => verticesOf(line, dim));
    return new Multinomial(line.counts, vertices, unit);
  });

  readonly #binned = computed(() => {
    const sample = this.sample.value;
    return sample && sample.filled > MOST_UNBINNED ? new BinnedMultinomial(sample) : sample;
  });

  /** The point's principal coordinates on the plane; `null` if it has not left its own place there. */
  readonly target = computed(() => {
    const point = this.point.value;
    if (!point) return null;
    const { set, index } = point;
    const plane = planeOf(this.session.view);
    const place = plane.map((dim) => this.session.revision.value.principal(set.side, index, dim));
    const away = (dim: number, k: number) =>
      Math.abs(place[k] / set.scale[dim] - set.base[dim][index]) > 1e-9;
    return plane.some(away) ? place : null;
  });

  /** `null` if there is no sample, no target, or no counts that reach it. */
  readonly implied = computed(() => {
    const target = this.target.value;
    const sample = this.session.drag.value ? this.#binned : this.sample;
    return (target && sample.value?.implied(target)) ?? null;
  });

  /** The outline of the point's 95% region, in principal coordinates. */
  readonly region = computed(() => {
    const [sample, line, unit] = [this.sample.value, this.line.value, this.#unit.value];
    if (!sample || !line || typeof unit !== "number") return null;
    if (sample.filled <= MOST_EXACT) return sample.region();
    const [plane, { centre }] = [planeOf(this.session.view), sample];
    const [x, y = x] = plane.map((dim, k) => verticesOf(line, dim).map((at) => at - centre[k]));
    const covariance = (a: Float64Array, b: Float64Array) =>
      (line.counts.reduce((sum, count, j) => sum + count * a[j] * b[j], 0) * unit) /
      line.total ** 2;
    const steps = outlineOf([covariance(x, x), covariance(x, y), covariance(y, y)], plane.length);
    return steps.map((step) => step.map((by, k) => centre[k] + by));
  });

  constructor(private readonly session: Session) {}

  /** Revise the data: put the last moved point's implied counts into the table. */
  async writeImplied(): Promise<void> {
    const { session } = this;
    const [point, target] = [this.point.peek(), this.target.peek()];
    if (!point || !target) return;
    const to = Object.fromEntries(planeOf(session.view).map((dim, k) => [dim, target[k]]));
    // A refit discards the moves, and the selection keeps the point in the Profile pane.
    session.set({ selection: selectionOf([point]) });
    await session.store.tell({ kind: "imply", side: point.set.side, point: point.index, to });
    if (!session.holds(point)) this.rewritten.value = session.latest(point);
  }
}

/** Where a profile wholly in each cell lies. A set with passive points is not centred by itself. */
function verticesOf({ over, counts }: Line, dim: number): Float64Array {
  const { base, mass, active } = over;
  const vertices = new Float64Array(counts.length);
  let mean = 0;
  for (let j = 0; j < active; j++) mean += mass[j] * base[dim][j];
  for (let j = 0; j < vertices.length; j++) vertices[j] = (j < active ? base[dim][j] : 0) - mean;
  return vertices;
}
