// Which points are elements of the page, and where their labels go.

import { computed } from "@preact/signals";
import { crowdStyle } from "../../draw/raster";
import { Ruler } from "../../draw/ruler";
import { CORNER } from "../../draw/shapes";
import { type At, clamp, type Size } from "../../model/frame";
import {
  type Anchor,
  besidePoint,
  LABEL_HEIGHT,
  type Label,
  placeLabels,
} from "../../model/labels";
import { inside, placeOf } from "../../model/plotted";
import { keyOf, type MapSet, type Point, samePoint } from "../../model/scene";
import type { Offset } from "../../model/view";
import { labelledPoints, pinnedPoints } from "../../model/visibility";
import { weightsOf } from "../../model/weights";
import { percent } from "../../model/words";
import type { Glide } from "./glide";
import type { Layout } from "./layout";

interface PointMark extends Label {
  point: Point;
  /** Its weight in the selected point's profile, which follows its label. */
  share?: string;
  radius: number;
}

export interface PlacedMark extends PointMark, At {
  /** For a point pushed out of view, which is drawn at the edge: the way to it, in degrees. */
  beyond: number | null;
}

/** At the edge a label slides inwards and over its mark, so that it is neither cut nor swapped. */
function keptIn(area: Size, { x, y }: At, width: number, [right, down]: Offset): Offset {
  const across = clamp(x + right, width / 2 + 1, area.width - width / 2 - 1) - x;
  const lift = Math.min(2 * Math.abs(across - right), Math.max(13 - Math.abs(down), 0));
  const half = LABEL_HEIGHT / 2;
  return [across, clamp(y + down + (down > 0 ? lift : -lift), half, area.height - half) - y];
}

export class Marks {
  private readonly ruler = new Ruler();
  private former = new Map<string, Offset>();

  /** By set, the points that are drawn in the frame. */
  private readonly seen = computed(() => {
    const { width, height } = this.layout.area.value;
    const box = { left: 0, top: 0, right: width, bottom: height };
    return new Map(
      this.layout.settled.value.map((each) => [each.set, inside(each, box, each.look.opacity)]),
    );
  });

  private readonly arrowTips = computed(() => {
    const frame = this.layout.frame.value;
    const { tips } = this.layout.arrows.value;
    return tips.map(([x, y], n) => ({
      x: frame.x(x),
      y:
        y === undefined ? frame.height * (0.42 + (0.16 * (n + 1)) / (tips.length + 1)) : frame.y(y),
      radius: 2,
      ...this.label(this.layout.session.scene.arrows?.labels[n] ?? ""),
    }));
  });

  /** Laid out between gestures only, so that no label flickers or swaps sides during a drag. */
  private readonly labelled = computed(() => {
    const { view, shared } = this.layout.session;
    const frame = this.layout.frame.value;
    const wanted = this.elements().sort((a, b) => b.priority - a.priority);
    for (const { point, share } of weightsOf(this.layout.session)?.terms ?? []) {
      const mark = wanted.find((each) => samePoint(each.point, point));
      if (!mark) continue;
      mark.share = ` ${percent(share, share < 0.01 ? 1 : 0)}`;
      mark.width += this.ruler.width(mark.share);
    }
    const tips = this.arrowTips.value;
    const asking = wanted.filter(({ x, y, asks }) => asks && frame.holds(x, y));
    const memo = ({ point }: PointMark) =>
      `${keyOf(point)} ${view.scaling.value} ${view.dims.value}`;
    const anchors = asking.map(
      (mark): Anchor => ({
        ...mark,
        upright: this.layout.plane.value.length === 1,
        radius: mark.radius * (mark.point.set.side === "rows" ? 1 : (1 + CORNER) / 2) + 0.5,
        fixed: shared.view.label_offsets.value[mark.point.set.side]?.[mark.point.index],
        former: this.former.get(memo(mark)),
      }),
    );
    const offsets = placeLabels([...tips, ...anchors], frame);
    this.former = new Map();
    for (const [n, mark] of asking.entries()) {
      mark.offset = offsets[tips.length + n];
      if (mark.offset && !anchors[n].fixed) this.former.set(memo(mark), mark.offset);
    }
    const unlabelled = asking.filter(({ offset, point }) => !offset && !point.set.large).length;
    return {
      marks: wanted,
      unlabelled,
      arrows: tips.map((tip, n) => ({ ...tip, offset: offsets[n] })),
    };
  });

  /** How many points of the small sets have no room for a label. */
  readonly unlabelled = computed(() => this.labelled.value.unlabelled);
  readonly arrows = computed(() => this.labelled.value.arrows);

  /** The elements in this frame, in the table's order, which is also the order of Tab. */
  readonly placed = computed(() => {
    const { session } = this.layout;
    const held = session.drag.value?.point;
    const marks: PointMark[] = [...this.labelled.value.marks];
    for (const point of [held, session.hovered.value]) {
      if (point && !marks.some((each) => samePoint(each.point, point)))
        marks.push(this.markOf(point));
    }
    const order = ({ point }: PointMark) => point.index + (point.set.side === "rows" ? 0 : 1e9);
    return marks
      .sort((a, b) => order(a) - order(b))
      .flatMap((mark) => this.place(mark, held) ?? []);
  });

  constructor(
    private readonly layout: Layout,
    private readonly glide: Glide,
  ) {}

  countInView(set: MapSet): number {
    return this.seen.value.get(set)?.length ?? 0;
  }

  private place(mark: PointMark, held: Point | undefined): PlacedMark | null {
    const { session, frame, unmoved } = this.layout;
    const { point } = mark;
    const at = placeOf(this.glide.plotted.value, point);
    if (!at) return null;
    const dragged = session.view.label_offsets.value[point.set.side]?.[point.index];
    const offset = dragged ?? mark.offset ?? (samePoint(point, held) ? besidePoint(mark) : null);
    const { width, height } = frame.value;
    if (frame.value.holds(at.x, at.y)) {
      return {
        ...mark,
        ...at,
        offset: offset && keptIn(frame.value, at, mark.width, offset),
        beyond: null,
      };
    }

    // A point that a zoom leaves out needs no marker. One that a move pushed out does.
    const start = placeOf(unmoved.value, point);
    if (!samePoint(point, held) && !(start && frame.value.holds(start.x, start.y))) return null;
    const [x, y] = [clamp(at.x, 7, width - 7), clamp(at.y, 7, height - 7)];
    const half = mark.width / 2 + 3;
    const inwards = y > 7 && y < height - 7 ? Math.sign(width / 2 - x) * (half + 7) : 0;
    return {
      ...mark,
      x,
      y,
      beyond: (Math.atan2(at.y - y, at.x - x) * 180) / Math.PI,
      offset: [
        clamp(x + inwards, half, width - half) - x,
        inwards ? 0 : Math.sign(height / 2 - y) * 14,
      ],
    };
  }

  /** The points that ask for a label, and all that are drawn of a set that is not large. */
  private elements(): (PointMark & At & { priority: number; asks: boolean })[] {
    const { scene, shared } = this.layout.session;
    const all = this.layout.settled.value.map(({ set, look, x, y }) => ({
      ...{ set, x, y, priority: look.priority, passes: look.passes },
      seen: this.seen.value.get(set) ?? [],
      pinned: pinnedPoints(set, look, shared.view, scene.rules),
    }));
    const labelled = labelledPoints(all, this.layout.plane.value, scene.rules);
    return all.flatMap(({ set, x, y, priority, passes, pinned }, n) => {
      const others = set.large ? [] : [...passes.keys()].filter((i) => passes[i]);
      return [...new Set([...others, ...labelled[n]])].map((index) => ({
        ...this.markOf({ set, index }),
        x: x[index],
        y: y[index],
        priority: priority[index] + Number(set.large && pinned.includes(index)),
        asks: labelled[n].has(index),
      }));
    });
  }

  private markOf(point: Point): PointMark {
    const { set, index } = point;
    const { scene, looks } = this.layout.session;
    const seen = this.countInView(set);
    const usual = seen > scene.rules.crowd ? Math.max(crowdStyle(seen).radius, 3) : 4;
    const radius = Math.max(usual * (looks.value[set.side].size?.[index] ?? 1), 1.5);
    return { point, radius, ...this.label(set.short_labels[index] ?? set.labels[index]) };
  }

  private label(text: string): Label {
    return { text, width: this.ruler.width(text), offset: null };
  }
}
