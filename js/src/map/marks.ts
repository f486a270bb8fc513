// Which points are elements of the page, and where their labels go.

import { computed } from "@preact/signals";
import { bisectLeft, sum } from "d3-array";
import {
  type Anchor,
  besidePoint,
  type Disc,
  LABEL_HEIGHT,
  type Label,
  placeLabels,
  type Surroundings,
} from "../draw/labels";
import { inside, type PlottedSet, placeOf } from "../draw/plotted";
import { Ruler } from "../draw/ruler";
import { CORNER } from "../draw/shapes";
import { type At, clamp, type Size } from "../math/frame";
import { groupName } from "../state/groups";
import { keyOf, type MapSet, type Point, samePoint } from "../state/scene";
import type { Offset } from "../state/view";
import { labelRequests, pinnedPoints } from "../state/visibility";
import { percent, shortened } from "../ui/words";
import type { Glide } from "./glide";
import type { Layout } from "./layout";
import { spreadsOf } from "./outlines";
import { weightsOf } from "./weights";

interface PointMark extends Label {
  point: Point;
  /** Its weight in the selected point's profile, which follows its label. */
  share?: string;
  /** Whether it found no room for a label on a crowded map, and so steps back. */
  faint?: boolean;
  radius: number;
}

export interface PlacedMark extends PointMark, At {
  /** For a point pushed out of view, which is drawn at the edge: the way to it, in degrees. */
  beyond: number | null;
}

/** A point that may become an element. Without a reach, it asks for no label. */
type Wanted = PointMark & At & { reach?: number; pinned?: boolean };

/** With fewer square pixels than this for each, labels on long leaders make a tangle. */
const ROOM_FOR_LEADER = 3600;

/** The radius within which a mark lies, near enough. */
const extent = ({ side }: MapSet, radius: number) =>
  radius * (side === "rows" ? 1 : (1 + CORNER) / 2) + 0.5;

/** At the edge a label slides inwards and over its mark, so that it is neither cut nor swapped. */
function keptIn(area: Size, { x, y }: At, label: Label, [right, down]: Offset): Offset {
  const { width, height = LABEL_HEIGHT } = label;
  const across = clamp(x + right, width / 2 + 1, area.width - width / 2 - 1) - x;
  const lift = Math.min(2 * Math.abs(across - right), Math.max(13 - Math.abs(down), 0));
  const half = height / 2;
  return [across, clamp(y + down + (down > 0 ? lift : -lift), half, area.height - half) - y];
}

export class Marks {
  readonly #ruler = new Ruler();
  #former = new Map<string, Offset>();

  /** By set, the points that are drawn in the frame. */
  readonly #seen = computed(() => {
    const { width, height } = this.layout.area.value;
    const box = { left: 0, top: 0, right: width, bottom: height };
    return new Map(
      this.layout.settled.value.map((each) => [each.set, inside(each, box, each.look.opacity)]),
    );
  });

  readonly #arrowTips = computed(() => {
    const frame = this.layout.frame.value;
    const { tips } = this.layout.arrows.value;
    return tips.map(([x, y], n) => ({
      x: frame.x(x),
      y:
        y === undefined ? frame.height * (0.42 + (0.16 * (n + 1)) / (tips.length + 1)) : frame.y(y),
      radius: 2,
      ...this.#label(this.layout.session.scene.arrows?.labels[n] ?? ""),
    }));
  });

  /** Laid out between gestures only, so that no label flickers or swaps sides during a drag. */
  readonly #labelled = computed(() => {
    const { scene, view, shared, looks } = this.layout.session;
    const { rules } = scene;
    const frame = this.layout.frame.value;
    const wanted = this.#elements();
    for (const { point, share } of weightsOf(this.layout.session)?.terms ?? []) {
      const mark = wanted.find((each) => samePoint(each.point, point));
      if (!mark) continue;
      mark.share = ` ${percent(share, share < 0.01 ? 1 : 0)}`;
      mark.width += this.#ruler.labelWidth(mark.share);
    }
    const [tips, means] = [this.#arrowTips.value, this.#meansOf(this.layout.settled.value)];
    const asking = wanted.filter(({ x, y, reach }) => reach && frame.holds(x, y));
    const memo = ({ point }: PointMark) =>
      `${keyOf(point)} ${view.scaling.value} ${view.dims.value}`;
    const roaming = asking.filter(({ reach, pinned }) => reach === rules.far && !pinned);
    const cramped = roaming.length * ROOM_FOR_LEADER > frame.width * frame.height;
    const anchors = asking.map((mark): Anchor => {
      const { set, index } = mark.point;
      const most = set.individuals ? rules.crowd : rules.dense;
      return {
        ...mark,
        upright: this.layout.plane.value.length === 1,
        radius: extent(set, mark.radius),
        reach: cramped && roaming.includes(mark) ? rules.near : mark.reach,
        minor: mark.reach === rules.close,
        led: index < set.active && this.countInView(set) > most,
        fixed: shared.view.label_offsets.value[set.side]?.[index],
        former: this.#former.get(memo(mark)),
      };
    });
    const inView = [...means, ...tips].filter(({ x, y }) => frame.holds(x, y));
    const moving = view.zoom.value !== shared.view.zoom.value;
    const offsets = placeLabels([...inView, ...anchors], frame, this.#surroundings(), moving);
    this.#former = new Map();
    for (const [n, mark] of asking.entries()) {
      mark.offset = offsets[inView.length + n];
      if (mark.offset && !anchors[n].fixed) this.#former.set(memo(mark), mark.offset);
    }
    for (const mark of wanted) {
      const { set } = mark.point;
      const crowded = this.countInView(set) > rules.few;
      mark.faint = crowded && !mark.offset && !set.individuals && !view.fade.value[set.side];
    }
    const named = asking.filter(({ offset, point }) => offset && !point.set.individuals);
    const inFront = [...this.#seen.value].filter(([set]) => !set.individuals);
    const shown = sum(inFront, ([, seen]) => seen.length);
    const passing = named.filter(({ point }) => looks.value[point.set.side].passes[point.index]);
    return {
      marks: wanted.filter(({ point, offset, pinned }) => offset || pinned || !point.set.large),
      unlabelled: shown - passing.length,
      means: means.map((mean) => offsets[inView.indexOf(mean)] ?? null),
      arrows: tips.map((tip) => ({ ...tip, offset: offsets[inView.indexOf(tip)] ?? null })),
    };
  });

  /** How many points in view have no room for a label, individuals apart. */
  readonly unlabelled = computed(() => this.#labelled.value.unlabelled);
  readonly arrows = computed(() => this.#labelled.value.arrows);
  /** The groups' mean points and outlines in this frame. */
  readonly means = computed(() =>
    this.#meansOf(this.glide.plotted.value).map((mean, n) => ({
      ...mean,
      offset: this.#labelled.value.means[n],
    })),
  );

  /** The elements in this frame, in the table's order, which is also the order of Tab. */
  readonly placed = computed(() => {
    const { session } = this.layout;
    const held = session.drag.value?.point;
    const marks: PointMark[] = [...this.#labelled.value.marks];
    for (const point of [held, session.hovered.value]) {
      if (point && !marks.some((each) => samePoint(each.point, point)))
        marks.push(this.markOf(point));
    }
    const order = ({ point }: PointMark) => point.index + (point.set.side === "rows" ? 0 : 1e9);
    return marks
      .sort((a, b) => order(a) - order(b))
      .flatMap((mark) => this.#place(mark, held) ?? []);
  });

  constructor(
    private readonly layout: Layout,
    private readonly glide: Glide,
  ) {}

  countInView(set: MapSet): number {
    return this.#seen.value.get(set)?.length ?? 0;
  }

  markOf(point: Point): PointMark {
    const { set, index } = point;
    const text = set.short_labels[index] ?? set.labels[index];
    return { point, radius: this.#radiusOf(point), ...this.#label(text) };
  }

  #meansOf(all: PlottedSet[]) {
    const { scene, view } = this.layout.session;
    return all.flatMap((plotted) => {
      const {
        set,
        look: { grouping },
      } = plotted;
      if (!grouping || grouping.levels.length > scene.rules.groups) return [];
      const { levels } = grouping;
      const outlines = this.layout.plane.value.length > 1 ? view.outlines.value : null;
      return spreadsOf(plotted, set, grouping, outlines)
        .filter(({ code }) => !view.hide_groups.value.includes(levels[code]))
        .map((spread) => {
          const label = this.#label(shortened(groupName(grouping, spread.code), 30));
          // Bold letters are wider.
          return { ...spread, ...label, width: 1.15 * label.width, set, radius: 8 };
        });
    });
  }

  #place(mark: PointMark, held: Point | undefined): PlacedMark | null {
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
        offset: offset && keptIn(frame.value, at, mark, offset),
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

  /** The points that ask for a label, in order, and then the others of the sets that are small. */
  #elements(): Wanted[] {
    const { scene, shared } = this.layout.session;
    const settled = this.layout.settled.value;
    const all = settled.map(({ set, look, x, y }) => ({
      ...{ set, x, y, priority: look.priority },
      seen: this.#seen.value.get(set) ?? [],
      pinned: pinnedPoints(set, look, shared.view, scene.rules),
    }));
    const others = settled.flatMap(({ set, look: { passes } }) =>
      set.large ? [] : [...passes.keys()].filter((i) => passes[i]).map((index) => ({ set, index })),
    );
    const requests = labelRequests(all, this.layout.plane.value, scene.rules);
    const asking = new Set(requests.map(keyOf));
    const points: (Point & { reach?: number })[] = [
      ...requests,
      ...others.filter((point) => !asking.has(keyOf(point))),
    ];
    return points.map(({ set, index, reach }) => {
      const { x, y, pinned } = all[all[0].set === set ? 0 : 1];
      const mark = this.markOf({ set, index });
      return { ...mark, x: x[index], y: y[index], reach, pinned: pinned.includes(index) };
    });
  }

  /** The points that a label could be taken to name. Individuals, and dense crowds, are ground. */
  #surroundings(): Surroundings {
    const { crowd, dense } = this.layout.session.scene.rules;
    const [marks, dots]: Disc[][] = [[], []];
    for (const { set, x, y } of this.layout.settled.value) {
      const seen = this.#seen.value.get(set) ?? [];
      const split = bisectLeft(seen, set.active);
      const active = set.individuals || split > dense ? [] : seen.slice(0, split);
      for (const some of [active, seen.length - split > dense ? [] : seen.slice(split)]) {
        const crowded = some.length > crowd;
        for (const index of some) {
          const radius = crowded ? 2.5 : extent(set, this.#radiusOf({ set, index }));
          (crowded ? dots : marks).push({ x: x[index], y: y[index], radius });
        }
      }
    }
    return { marks, dots };
  }

  #radiusOf(point: Point): number {
    const { set, index } = point;
    const { scene, looks } = this.layout.session;
    const behind = set.individuals && index < set.active;
    const usual = behind || this.countInView(set) > scene.rules.in_full ? 3 : 4;
    return Math.max(usual * (looks.value[set.side].size?.[index] ?? 1), 1.5);
  }

  #label(text: string): Label {
    const widths = text.split("\n").map((line) => this.#ruler.labelWidth(line));
    // Two lines keep more room around them, or they would read as one with their neighbours.
    const height = widths.length > 1 ? 2 * LABEL_HEIGHT + 4 : LABEL_HEIGHT;
    return { text, width: Math.max(...widths), height, offset: null };
  }
}
