// Which points are elements of the page, and where their labels go.
//
// Labels are placed in two passes. The first knows nothing of what the user has selected or
// placed, so the same map always has the same labels, and no choice of the user's upsets them.

import { computed } from "@preact/signals";
import { bisectLeft, range, sum } from "d3-array";
import { besidePoint, halfOf, type Label, type Text } from "../draw/labels";
import { type Anchor, findSpots, type Spot, withUserSpots } from "../draw/placement";
import { inside, type PlottedSet, placeOf } from "../draw/plotted";
import { Ruler } from "../draw/ruler";
import { type At, clamp, type Size } from "../math/frame";
import { groupName } from "../state/groups";
import { keyOf, type MapSet, type Point, samePoint } from "../state/scene";
import { equal, type Offset } from "../state/view";
import { labelRequests, pinnedPoints } from "../state/visibility";
import { percent } from "../ui/words";
import { broughtToEdge } from "./framing";
import type { Glide } from "./glide";
import type { Layout } from "./layout";
import { surroundingsOf } from "./obstacles";
import { spreadsOf } from "./outlines";
import { weightsOf } from "./weights";
import { labelTexts } from "./wording";

interface PointMark extends Label {
  point: Point;
  /** The forms of its label, best first. */
  sizes: Text[];
  /** Its weight in the selected point's profile, which follows its label. */
  share?: string;
  /** Whether it found no room for a label on a crowded map, and so steps back. */
  faint?: boolean;
  radius: number;
}

export interface PlacedMark extends PointMark, At {
  /** For a point beyond the frame, which is drawn at the edge: the way to it, in degrees. */
  beyond: number | null;
}

/** At the edge a label slides inwards and over its mark, so that it is neither cut nor swapped. */
function keptIn(area: Size, { x, y }: At, label: Text, [right, down]: Offset): Offset {
  const half = halfOf(label);
  const across = clamp(x + right, half.x, area.width - half.x) - x;
  const lift = Math.min(2 * Math.abs(across - right), Math.max(half.y + 6 - Math.abs(down), 0));
  return [across, clamp(y + down + (down > 0 ? lift : -lift), half.y, area.height - half.y) - y];
}

/** A label in the form and at the place that were found for it. */
export function labelAt(sizes: Text[], spot: Spot | null | undefined): Label {
  return { ...sizes[spot?.form ?? 0], offset: spot?.offset ?? null };
}

export class Marks {
  readonly #ruler = new Ruler();
  /** The spots in the last frame of a zoom or a pan. */
  #former = new Map<string, Spot | null>();

  /** The sets on show, each with the points that the frame holds or marks at its edge. */
  readonly #shown = computed(() => {
    const { scene, view } = this.layout.session;
    const frame = this.layout.frame.value;
    const box = { left: 0, top: 0, right: frame.width, bottom: frame.height };
    return this.layout.settled.value.map((plotted) => {
      const shown = view.zoom.value
        ? { ...plotted, beyond: new Set<number>() }
        : broughtToEdge(plotted, frame, scene.rules.edge);
      return { ...shown, seen: inside(shown, box, shown.look.opacity) };
    });
  });

  readonly #allSmall = computed(() =>
    this.#isCramped(sum(this.#shown.value, ({ set, seen }) => (set.individuals ? 0 : seen.length))),
  );

  readonly #weights = computed(() => weightsOf(this.layout.session));

  readonly #firstPass = computed(() => {
    const { scene, view, shared } = this.layout.session;
    const { rules } = scene;
    const frame = this.layout.frame.value;
    const sets = this.#shown.value;
    const candidates = sets.map((each) => ({ ...each, priority: each.look.priority, pinned: [] }));
    const requests = labelRequests(candidates, this.layout.plane.value, rules);
    const roaming = requests.filter(({ reach }) => reach === rules.far).length;
    const cramped = this.#isCramped(roaming);
    const moving = view.zoom.value !== shared.view.zoom.value;
    const points = requests.map(({ set, index, reach }) => ({
      ...this.#anchorOf({ set, index }),
      reach: cramped ? Math.min(reach, rules.near) : reach,
      // A figure cannot be zoomed, so there a label with no place nearby still gets a long leader.
      insists: this.layout.isFigure && cramped && reach === rules.far,
      former: moving ? this.#former.get(keyOf({ set, index })) : null,
    }));
    const [means, tips] = [this.#meansOf(this.layout.settled.value), this.#arrowTips()];
    const others: Anchor[] = [...means, ...tips].map((each) => ({
      ...each,
      reach: frame.holds(each.x, each.y) ? rules.far : 0,
    }));
    const around = surroundingsOf(this.layout, sets, tips, (point) => this.extentOf(point));
    const spots = findSpots([...others, ...points], around, moving);
    this.#former = new Map(points.map(({ point }, n) => [keyOf(point), spots[others.length + n]]));
    // Labels step aside only for those that had been placed by now, so a drag moves no other.
    const placedByNow = shared.view.label_offsets.peek();
    return { others, points, spots, around, tips, placedByNow };
  });

  /** Laid out between gestures only, so that no label flickers or swaps sides during a drag. */
  readonly #labelled = computed(() => {
    const { scene, view, shared, looks } = this.layout.session;
    const { others, points, spots, around, tips, placedByNow } = this.#firstPass.value;
    const frame = this.layout.frame.value;
    const pinned = this.#shown.value.flatMap(({ set, look }) =>
      pinnedPoints(set, look, shared.view, scene.rules).map((index) => ({ set, index })),
    );
    const pinnedKeys = new Set(pinned.map(keyOf));
    const asking = new Set(points.map(({ point }) => keyOf(point)));
    const wanted = [...points];
    for (const point of [...pinned, ...this.#alwaysElements()]) {
      if (!asking.has(keyOf(point)))
        wanted.push({ ...this.#anchorOf(point), former: null, insists: false });
      asking.add(keyOf(point));
    }

    const [byHand, singledOut] = [new Map<number, Spot>(), new Set<number>()];
    for (const [n, anchor] of wanted.entries()) {
      const { set, index } = anchor.point;
      const isPinned = anchor.insists || pinnedKeys.has(keyOf(anchor.point));
      if (!isPinned || !frame.holds(anchor.x, anchor.y)) continue;
      singledOut.add(others.length + n);
      const stillPlaced = shared.view.label_offsets.value[set.side]?.[index];
      const offset = stillPlaced && placedByNow[set.side]?.[index];
      if (!offset) continue;
      const spot = { offset: keptIn(frame, anchor, anchor.sizes[0], offset), form: 0 };
      byHand.set(others.length + n, spot);
    }
    const anchors = [...others, ...wanted];
    const first = anchors.map((_, n) => spots[n] ?? null);
    const found = withUserSpots(anchors, around, first, byHand, singledOut);

    const marks = wanted.map(({ point, sizes, share }, n): PointMark => {
      const label = labelAt(sizes, found[others.length + n]);
      const { set } = point;
      const crowded = this.countInView(set) > scene.rules.few;
      const faint = crowded && !label.offset && !set.individuals && !view.fade.value[set.side];
      return { point, sizes, share, faint, radius: this.#radiusOf(point), ...label };
    });
    const isElement = ({ point, offset }: PointMark) =>
      offset || !point.set.large || pinnedKeys.has(keyOf(point)) || this.#isAtEdge(point);
    const named = marks.filter(
      ({ point: { set, index }, offset }) =>
        offset && !set.individuals && looks.value[set.side].passes[index],
    );
    const inFront = this.#shown.value.filter(({ set }) => !set.individuals);
    const nameable = ({ set, seen }: (typeof inFront)[0]) =>
      set.ofWaves ? bisectLeft(seen, set.active) : seen.length;
    const firstTip = others.length - tips.length;
    return {
      marks: marks.filter(isElement),
      counts: { named: named.length, seen: sum(inFront, nameable) },
      means: found.slice(0, firstTip),
      arrows: tips.map((tip, n) => ({ ...tip, ...labelAt(tip.sizes, found[firstTip + n]) })),
    };
  });

  /** How many points are in view, individuals apart, and how many of them have labels. */
  readonly counts = computed(() => this.#labelled.value.counts);
  /** The whole of each label that is cut short, in the table's order. */
  readonly cut = computed(() =>
    this.#labelled.value.marks
      .filter(({ offset, text }) => offset && text.includes("…"))
      .sort(inTableOrder)
      .filter(({ point }) => !this.layout.session.view.labels.value[point.set.side]?.[point.index])
      .map(({ point }) => point.set.labels[point.index])
      .filter((whole) => !whole.includes("…")),
  );
  readonly arrows = computed(() => {
    const { arrows } = this.#labelled.value;
    if (!this.layout.session.turning.value) return arrows;
    const [frame, { tips }] = [this.layout.frame.value, this.layout.turning.arrows.value];
    return arrows.map((arrow, n) => ({ ...arrow, x: frame.x(tips[n][0]), y: frame.y(tips[n][1]) }));
  });
  /** The groups' mean points and outlines in this frame. */
  readonly means = computed(() =>
    this.#meansOf(this.glide.plotted.value).map((mean, n) => ({
      ...mean,
      ...labelAt(mean.sizes, this.#labelled.value.means[n]),
    })),
  );

  /** The elements in this frame, in the table's order, which is also the order of Tab. */
  readonly placed = computed(() => {
    const { session } = this.layout;
    const held = session.drag.value?.point;
    const marks: PointMark[] = [...this.#labelled.value.marks];
    for (const point of this.layout.isFigure ? [] : [held, session.hovered.value]) {
      if (point && !marks.some((each) => samePoint(each.point, point)))
        marks.push(this.markOf(point));
    }
    return marks.sort(inTableOrder).flatMap((mark) => this.#place(mark, held) ?? []);
  });

  constructor(
    private readonly layout: Layout,
    private readonly glide: Glide,
  ) {}

  countInView(set: MapSet): number {
    return this.#shownOf(set)?.seen.length ?? 0;
  }

  countAtEdge(set: MapSet): number {
    return this.#shownOf(set)?.beyond.size ?? 0;
  }

  markOf(point: Point): PointMark {
    const sizes = this.#ruler.labelForms(...labelTexts(this.layout.session, point));
    return { point, sizes, radius: this.#radiusOf(point), ...labelAt(sizes, null) };
  }

  #isCramped(count: number): boolean {
    const { width, height } = this.layout.area.value;
    return count * this.layout.session.scene.rules.room > width * height;
  }

  #shownOf(set: MapSet) {
    return this.#shown.value.find((each) => each.set === set);
  }

  #isAtEdge({ set, index }: Point): boolean {
    return this.#shownOf(set)?.beyond.has(index) ?? false;
  }

  /** The points of the sets that are small, and some of those that are marked at the edge. */
  #alwaysElements(): Point[] {
    const { crowd } = this.layout.session.scene.rules;
    return this.#shown.value.flatMap(({ set, look, beyond }) => {
      const some = set.large ? [...beyond].slice(0, crowd) : range(set.count);
      return some.filter((index) => look.passes[index]).map((index) => ({ set, index }));
    });
  }

  /** With no reach, it asks for no label yet. */
  #anchorOf(point: Point) {
    const { set, index } = point;
    const { crowd, dense } = this.layout.session.scene.rules;
    const weight = this.#weights.value?.terms.find((each) => samePoint(each.point, point))?.share;
    const share = weight === undefined ? "" : ` ${percent(weight, weight < 0.01 ? 1 : 0)}`;
    const more = share ? this.#ruler.labelWidth(share) : 0;
    return {
      ...(placeOf(this.#shown.value, point) as At),
      point,
      share,
      radius: this.extentOf(point),
      sizes: this.markOf(point).sizes.map((each) => ({ ...each, width: each.width + more })),
      led: index < set.active && this.countInView(set) > (set.individuals ? crowd : dense),
      reach: 0,
    };
  }

  #arrowTips() {
    const frame = this.layout.frame.value;
    const { tips } = this.layout.arrows.value;
    const lane = (n: number) => frame.height * (0.42 + (0.16 * (n + 1)) / (tips.length + 1));
    return tips.map(([x, y], n) => ({
      x: frame.x(x),
      y: y === undefined ? lane(n) : frame.y(y),
      radius: 2,
      sizes: this.#ruler.labelForms(this.layout.session.scene.arrows?.labels[n] ?? ""),
    }));
  }

  #meansOf(all: PlottedSet[]) {
    const { scene, view } = this.layout.session;
    const means = all.flatMap((plotted) => {
      const { set, look } = plotted;
      const { grouping } = look;
      if (!grouping || grouping.levels.length > scene.rules.groups) return [];
      const outlines = this.layout.plane.value.length > 1 ? view.outlines.value : null;
      return spreadsOf(plotted, set, grouping, outlines)
        .filter(({ code }) => !view.hide_groups.value.includes(grouping.levels[code]))
        .map((spread) => {
          const sizes = this.#ruler.labelForms(groupName(grouping, spread.code), null, true);
          const key = `${set.side} ${spread.code}`;
          return { ...spread, key, sizes, set, radius: scene.rules.mean_radius, centroid: false };
        });
    });
    return [...means, ...this.#centroidsOf(all)];
  }

  /** Of each factor's levels. The factor that colours the map has its mean points instead. */
  #centroidsOf(all: PlottedSet[]) {
    const { scene, view } = this.layout.session;
    const { groups, centroid_radius: radius } = scene.rules;
    const set = scene.sets.rows;
    const factors = set.groupings.filter(
      ({ name, levels }) =>
        scene.links.factors.includes(name) &&
        name !== view.color_by.value &&
        levels.length <= groups,
    );
    return factors.flatMap((factor) => {
      const rows = all.find((each) => each.set === set) ?? this.layout.rows.value;
      return spreadsOf(rows, set, factor, null).map((spread) => {
        const sizes = this.#ruler.labelForms(`${factor.title}:${factor.levels[spread.code]}`);
        return {
          ...spread,
          key: `${factor.name}:${spread.code}`,
          sizes,
          set,
          radius,
          centroid: true,
        };
      });
    });
  }

  #place(laidOut: PointMark, held: Point | undefined): PlacedMark | null {
    const { session, unmoved } = this.layout;
    const frame = this.layout.frame.value;
    const { point } = laidOut;
    const at = placeOf(this.glide.plotted.value, point);
    if (!at) return null;
    const dragged = session.view.label_offsets.value[point.set.side]?.[point.index];
    const known = this.#firstPass.value.placedByNow[point.set.side]?.[point.index];
    const isNew = dragged && !equal(dragged, known);
    const mark = isNew ? { ...laidOut, ...laidOut.sizes[0], offset: dragged } : laidOut;
    const offset = mark.offset ?? (samePoint(point, held) ? besidePoint(mark) : null);
    if (frame.holds(at.x, at.y)) {
      return { ...mark, ...at, offset: offset && keptIn(frame, at, mark, offset), beyond: null };
    }

    // A point that a zoom leaves out needs no marker. One that a move pushed out does.
    const start = placeOf(unmoved.value, point);
    const pushedOut = samePoint(point, held) || (start && frame.holds(start.x, start.y));
    if (!pushedOut && session.view.zoom.value) return null;
    const { edge } = session.scene.rules;
    const [x, y] = [clamp(at.x, edge, frame.width - edge), clamp(at.y, edge, frame.height - edge)];
    const beyond = (Math.atan2(at.y - y, at.x - x) * 180) / Math.PI;
    if (this.#isAtEdge(point)) {
      return { ...mark, x, y, beyond, offset: offset && keptIn(frame, { x, y }, mark, offset) };
    }
    const half = halfOf(mark);
    const inwards: Offset =
      y > edge && y < frame.height - edge
        ? [Math.sign(frame.width / 2 - x) * (half.x + 8), 0]
        : [0, Math.sign(frame.height / 2 - y) * (half.y + 8)];
    return { ...mark, x, y, beyond, offset: keptIn(frame, { x, y }, mark, inwards) };
  }

  #radiusOf({ set, index }: Point): number {
    const { scene, looks } = this.layout.session;
    const { radius, small_radius, in_full } = scene.rules;
    if (set.ofWaves && index >= set.active) return scene.rules.least_radius;
    const behind = set.individuals && index < set.active;
    const usual =
      behind || this.#allSmall.value || this.countInView(set) > in_full ? small_radius : radius;
    return Math.max(usual * (looks.value[set.side].size?.[index] ?? 1), 1.5);
  }

  /** The radius within which a mark lies, near enough. */
  extentOf(point: Point): number {
    const { triangle } = this.layout.session.scene.rules;
    return this.#radiusOf(point) * (point.set.side === "rows" ? 1 : triangle) + 0.5;
  }
}

function inTableOrder({ point: a }: PointMark, { point: b }: PointMark): number {
  if (a.set === b.set) return a.index - b.index;
  return a.set.side === "rows" ? -1 : 1;
}
