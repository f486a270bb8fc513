// What is supposed of the point in the Profile pane, and what its counts say about that.

import { batch, computed, signal } from "@preact/signals";
import { outlineOf } from "../../map/ellipses";
import { BinnedMultinomial } from "../../math/binned";
import { Multinomial } from "../../math/implied";
import { planeOf } from "../../state/axes";
import { type Line, verticesOf } from "../../state/lines";
import { whyTilted } from "../../state/plane";
import { Revision } from "../../state/revision";
import { nameOf, type Point, type Scene, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import { isAbout, NOTHING_SUPPOSED } from "../../state/supposed";
import { equal, selectionOf, withItem } from "../../state/view";
import { briefLabel, quoted } from "../../ui/words";
import type { Supposition } from "../../wire/messages";

/** With more filled cells, a region costs too much for a frame, and is all but its ellipse. */
const MOST_EXACT = 1000;
/** With more, so do the implied counts, which are binned until the point is dropped. */
const MOST_UNBINNED = 10_000;

export class Inquiry {
  /** Why the last drag fell short, for as long as its counts are on show. */
  readonly shortfall = signal<{ of: Supposition; reason: string } | null>(null);
  /** The scene that the supposed counts were last written into. */
  readonly accepted = signal<Scene | null>(null);
  /** The locks of a point of which nothing is supposed yet. */
  readonly #locks = signal<{ point: Point; locked: number[] } | null>(null);

  readonly point = computed(() => this.session.subject.value);
  readonly line = computed(() => this.point.value && this.session.lineOf(this.point.value));
  readonly supposition = computed(() => this.point.value && this.suppositionOf(this.point.value));

  /** Whether the point's cells can be locked and its weight changed. */
  readonly editable = computed(() => {
    const point = this.point.value;
    const chosen = this.session.view.drag.value === "what_if";
    return chosen && !!point && !!this.line.value && !whyNotSupposable(this.session, point);
  });

  /** As text, so that a drag does not make its sample again in every frame. */
  readonly #question = computed(() => {
    const { to = {}, locked = [] } = this.supposition.value ?? {};
    const dims = Object.keys(to).map(Number);
    return JSON.stringify([dims.length ? dims : planeOf(this.session.view).toSorted(), locked]);
  });

  readonly #sample = computed(() => {
    const [line, unit] = [this.line.value, this.session.shared.lines.value?.unit];
    const [dims, locked]: number[][] = JSON.parse(this.#question.value);
    if (!line || typeof unit !== "number" || locked.length === line.counts.length) return null;
    return sampleOf(line, dims, locked, line.unit ?? unit);
  });

  readonly #binned = computed(() => {
    const sample = this.#sample.value;
    const isLong = sample && sample.filled > MOST_UNBINNED && !sample.hasLocks;
    return isLong ? new BinnedMultinomial(sample) : sample;
  });

  /** `null` if no place is supposed. */
  readonly implied = computed(() => {
    const target = Object.values(this.supposition.value?.to ?? {});
    if (!target.length) return null;
    const sample = this.session.drag.value ? this.#binned : this.#sample;
    return sample.value?.implied(target) ?? null;
  });

  /** The point's counts in the supposed table; `null` if they are the observed ones. */
  readonly counts = computed(() => {
    const [line, implied] = [this.line.value, this.implied.value];
    const { supposed, counts: table } = this.session.revision.value.scene;
    if (!line || !supposed) return null;
    const { set, index } = line.point;
    const own = table?.[set.side][index];
    const counts = own?.slice() ?? line.counts.map((count, j) => implied?.countOf(j) ?? count);
    for (const each of supposed.points) {
      const weight = each.weight || 1;
      if (each.side !== set.side) counts[each.point] *= weight;
      else if (each.point === index) for (let j = 0; j < counts.length; j++) counts[j] *= weight;
    }
    return counts.some((count, j) => count !== line.counts[j]) ? counts : null;
  });

  /** The outline of the point's 95% region on the first map, in principal coordinates. */
  readonly region = computed(() => {
    const [sample, line] = [this.#sample.value, this.line.value];
    if (!sample || !line || sample.hasLocks) return null;
    if (sample.filled <= MOST_EXACT) return sample.region();
    const { centre, vertices, unit } = sample;
    const [x, y = x] = vertices.map((values, k) => values.map((at) => at - centre[k]));
    const covariance = (a: Float64Array, b: Float64Array) =>
      (line.counts.reduce((sum, count, j) => sum + count * a[j] * b[j], 0) * unit) /
      line.total ** 2;
    const steps = outlineOf([covariance(x, x), covariance(x, y), covariance(y, y)], centre.length);
    return steps.map((step) => step.map((by, k) => centre[k] + by));
  });

  constructor(private readonly session: Session) {}

  /** What is supposed of a point in this frame, which may be nothing. */
  suppositionOf(point: Point): Supposition {
    const { supposed } = this.session.revision.value.scene;
    const known = supposed?.points.find((each) => isAbout(each, point));
    if (known) return known;
    const locks = this.#locks.value;
    const locked = locks && samePoint(locks.point, point) ? locks.locked : [];
    return { side: point.set.side, point: point.index, to: {}, locked, weight: 1 };
  }

  /** The map with this in place of what was supposed of its point, on axes that follow `last`. */
  mapWith(supposition: Supposition, last: Scene): Scene | null {
    const { shared } = this.session;
    const { side, point, to, weight } = supposition;
    const points = shared.view.supposed
      .peek()
      .points.filter((each) => each.side !== side || each.point !== point);
    if (weight !== 1 || Object.keys(to).length) points.push(supposition);
    return shared.supposedMaps.peek().after(last, points);
  }

  /** Show one frame. The counts take the place of any moves, whose points glide back. */
  hold(point: Point, scene: Scene): void {
    const { session } = this;
    batch(() => {
      if (session.revision.peek().lastMove) session.jumps.value++;
      session.hold({ point, revision: Revision.of(scene) });
    });
  }

  /** Keep the last frame, as one step. */
  drop(): void {
    const { session } = this;
    const scene = session.drag.peek()?.revision?.scene;
    const revision = { ...session.shared.view.revision.peek(), gestures: [] };
    const supposed = scene?.supposed?.points.length ? scene.supposed : NOTHING_SUPPOSED;
    session.drop(scene ? { supposed, revision } : {});
  }

  /** One frame of the slider. The axes are followed in small steps, however far it has gone. */
  weigh(weight: number): void {
    const [point, before] = [this.point.peek(), this.supposition.peek()];
    if (!point || !before) return;
    const steps = Math.max(Math.ceil(Math.abs(weight - before.weight) / 0.15), 1);
    let scene: Scene | null = this.session.revision.peek().scene;
    for (let left = steps - 1; scene && left >= 0; left--) {
      const between = weight + ((before.weight - weight) * left) / steps;
      scene = this.mapWith({ ...before, weight: between }, scene);
    }
    this.#locks.value = { point, locked: before.locked };
    if (scene) this.hold(point, scene);
    else this.session.store.error.value = `Without ${labelOf(point)}, the table would give no map.`;
  }

  /** Lock one cell, or unlock it. */
  lock(cell: number, wanted: boolean): void {
    const locked = withItem(this.supposition.peek()?.locked ?? [], cell, wanted);
    this.lockOnly(locked.sort((a, b) => a - b));
  }

  /** The other cells then put the point in the same place on the first map, if they can. */
  lockOnly(locked: number[]): void {
    const { session } = this;
    const [line, before] = [this.line.peek(), this.supposition.peek()];
    if (!line || !before) return;
    const { point } = line;
    this.#locks.value = { point, locked };
    if (!session.shared.view.supposed.peek().points.some((each) => equal(each, before))) return;
    const dims = Object.keys(before.to).map(Number);
    const someFree = locked.length < line.counts.length;
    const reaches =
      !dims.length || (someFree && sampleOf(line, dims, locked).implied(Object.values(before.to)));
    const after = { ...before, locked, to: reaches ? before.to : {} };
    const scene = this.mapWith(after, session.revision.peek().scene);
    if (!scene) return;
    batch(() => {
      // The point stays in the pane even if nothing is supposed of it any longer.
      session.set({ selection: selectionOf([point]) });
      this.hold(point, scene);
      this.drop();
      const reason = `With those cells locked, no counts put ${labelOf(point)} there, so it has gone back.`;
      this.shortfall.value = reaches ? null : { of: after, reason };
    });
  }

  /** Revise the data: write the supposed counts into the table. */
  async accept(): Promise<void> {
    const { session } = this;
    const [point, before] = [this.point.peek(), session.scene];
    if (point) session.set({ selection: selectionOf([point]) });
    await session.store.tell({ kind: "accept" });
    if (session.scene !== before) this.accepted.value = session.scene;
  }
}

/** A short number alone, such as 17, would be read as a count. */
export function labelOf(point: Point): string {
  const label = briefLabel(point);
  return quoted(/^\d{1,3}$/.test(label) ? nameOf(point) : label);
}

export function sampleOf(line: Line, dims: number[], locked: number[], unit = 1): Multinomial {
  const vertices = dims.map((dim) => verticesOf(line, dim));
  return new Multinomial(line.counts, vertices, unit, locked);
}

/** Why What if has no meaning for this analysis, if it has none. */
export function whyNoCounts({ scene, shared }: Session): string | null {
  const lines = shared.lines.value;
  if (scene.sets.rows.of_records || !lines) {
    return "What if changes one point’s counts, and a survey’s category has none of its own: each answer belongs to a record. Cross two variables for a table.";
  }
  return typeof lines.unit === "string" ? `What if needs implied counts. ${lines.unit}` : null;
}

export function whyNotSupposable(session: Session, { set, index }: Point): string | null {
  const follows = "A supplementary point only follows. Make it active to change its counts.";
  return whyNoCounts(session) ?? whyTilted(session.view) ?? (index < set.active ? null : follows);
}
