// The search for places where labels avoid one another, the points and, if they can, the lines.
// A label is nearer its own point than any other, or has a leader, and no leader crosses a label.
//
// ca_widgets/present/drawing/placement.py is the same search, and explains its costs. Both pass
// tests/reference/drawing.json. Only this one can keep labels still while the frame moves.

import { range, sum } from "d3-array";
import { type At, clamp, type Size } from "../math/frame";
import type { Offset } from "../state/view";
import type { Clutter } from "./clutter";
import { type Disc, type Extent, halfOf, labelBox, leader, PADDING, type Segment } from "./labels";

/** Where a label is: from its point to its centre, and in which of its forms. */
export interface Spot {
  offset: Offset;
  form: number;
}

/** A point that wants a label. */
export interface Anchor extends Disc {
  /** The forms of its label. A later one is used if no earlier has room. */
  sizes: Extent[];
  /** The longest leader that it may have, or 0 if it asks for no label. By default, the longest. */
  reach?: number;
  /** Whether it must have a leader. */
  led?: boolean;
  /** Its place, if that is already decided. */
  fixed?: Spot | null;
  /** A direction from the point, if the label must lie on that side of it. */
  side?: Offset;
  /** Where it was a moment ago. It stays there for as long as that is free. */
  former?: Spot | null;
}

export interface Surroundings {
  size: Size;
  /** No label covers these. */
  marks?: Disc[];
  /** The points of a crowd, which only a chief label on a leader may cover. */
  dots?: At[];
  clutter?: Clutter;
}

const [FAR, CLOSE] = [112, 11];
const GAPS = [1.5, 11, 20, 32, 46, 64, 86, 112];
const LEADER_COST = 10;
const DIRECTIONS = range(0, 360, 15).map((degrees) => {
  const angle = (degrees * Math.PI) / 180;
  const slant = Math.abs(Math.sin(2 * angle));
  const cost = 2.5 * slant + 1 - Math.cos(angle) / 2 - Math.cos(2 * angle) / 2;
  return { x: Math.cos(angle), y: -Math.sin(angle), slant, cost };
});
/** No place on a leader costs less. */
const CHEAPEST_LED = GAPS[1] / 2 + LEADER_COST;
const [CLEAR, POOR, USELESS, UNPLACED] = [26, 35, 80, 500];
const [TRIES, MOST_EVICTIONS] = [8, 200];
const NEARER = 3.5;
const DOT = 2.5;

/**
 * A spot for each label that finds room. Earlier labels choose first. If one that must be there is
 * left out or cut, all try again on more and shorter lines, unless the search is `hurried`.
 */
export function findSpots(anchors: Anchor[], around: Surroundings, hurried = false) {
  const spots = searched(anchors, around, hurried);
  if (hurried || !shortfall(anchors, spots) || !anchors.some(hasNarrowForm)) return spots;
  const narrow = anchors.map((each) =>
    hasNarrowForm(each) ? { ...each, sizes: each.sizes.slice(1) } : each,
  );
  const others = searched(narrow, around).map(
    (spot, i) => spot && { ...spot, form: spot.form + Number(hasNarrowForm(anchors[i])) },
  );
  return shortfall(anchors, others) < shortfall(anchors, spots) ? others : spots;
}

/** Such a form is the second, and taller than the first. A form that is cut is not taller. */
function hasNarrowForm({ fixed, sizes }: Anchor): boolean {
  return !fixed && sizes.length > 1 && halfOf(sizes[1]).y > halfOf(sizes[0]).y;
}

/** Of the labels that must be there, one for each that is cut and two for each left out. */
function shortfall(anchors: Anchor[], spots: (Spot | null)[]): number {
  return sum(anchors, (anchor, i) => {
    const spot = spots[i];
    if (reachOf(anchor) !== FAR || anchor.fixed) return 0;
    return spot ? Number(spot.form > Number(hasNarrowForm(anchor))) : 2;
  });
}

function searched(anchors: Anchor[], around: Surroundings, hurried = false) {
  const placement = new Placement(anchors.filter(reachOf), around);
  placement.arrange(hurried);
  return anchors.map((anchor): Spot | null => {
    const place = placement.taken.get(anchor);
    return place ? { offset: [place.x - anchor.x, place.y - anchor.y], form: place.form } : null;
  });
}

/**
 * The spots, once the user's choices are added. Every label that can stay where it is does.
 * A label that one placed `byHand` covers steps aside, and a `pinned` one that has no spot takes
 * any that is left.
 */
export function withUserSpots(
  anchors: Anchor[],
  around: Surroundings,
  spots: (Spot | null)[],
  byHand: Map<number, Spot>,
  pinned: Set<number>,
): (Spot | null)[] {
  const wanted = spots.map((spot, i) => byHand.get(i) ?? spot);
  const again = anchors.map((anchor, i): Anchor => {
    const spot = wanted[i];
    const rivals = [...byHand].filter(([j]) => j < i || !byHand.has(i));
    const covered = spot && rivals.some(([j, its]) => touch(anchor, spot, anchors[j], its));
    const reach = pinned.has(i) || byHand.has(i) ? FAR : spot ? reachOf(anchor) : 0;
    const side = byHand.get(i)?.offset;
    return { ...anchor, reach, fixed: covered ? null : spot, side, former: null };
  });
  if (again.every((anchor) => anchor.fixed || !anchor.reach)) return wanted;
  return searched(again, around).map((spot, i) => spot ?? byHand.get(i) ?? null);
}

function touch(one: Anchor, its: Spot, other: Anchor, others: Spot): boolean {
  const [a, b] = [placeAt(one, its), placeAt(other, others)];
  return isWithin(a, b, a.half.x + b.half.x - 2 * PADDING.x, a.half.y + b.half.y - 2 * PADDING.y);
}

/** A label's box, by its centre and half its size. */
interface Place extends At {
  half: At;
  form: number;
  line: Segment | null;
  cost: number;
}

class Placement {
  taken = new Map<Anchor, Place>();
  readonly #marks: Disc[];
  readonly #dots: Disc[];
  readonly #known = new Map<Anchor, Map<string, Place[]>>();
  #evictions = 0;

  constructor(
    private readonly anchors: Anchor[],
    private readonly around: Surroundings,
  ) {
    this.#marks = [...(around.marks ?? []), ...anchors.filter(isChief)];
    this.#dots = (around.dots ?? []).map(({ x, y }) => ({ x, y, radius: DOT }));
  }

  arrange(hurried: boolean): void {
    for (const anchor of this.anchors) {
      if (anchor.fixed) this.taken.set(anchor, placeAt(anchor, anchor.fixed));
    }
    const free = this.anchors.filter((anchor) => !anchor.fixed);
    const chief = free.filter(isChief).filter((anchor) => !this.#keep(anchor));
    for (const anchor of chief) this.#place(anchor);
    if (!hurried) this.#improve(chief);
    for (const anchor of chief) if (!this.taken.has(anchor)) this.#placeInAnyForm(anchor);
    for (const anchor of free.filter((each) => !isChief(each))) {
      const covers = (place: Place) => isWithin(anchor, place, place.half.x + 1, place.half.y + 1);
      if ([...this.taken.values()].some(covers)) continue;
      if (this.#keep(anchor) || this.#placeInAnyForm(anchor)) this.#marks.push(anchor);
    }
  }

  #improve(chief: Anchor[]): void {
    // A label can now step aside for those that came after it, unless it has its best place.
    for (const anchor of chief) {
      const cost = this.#cost(anchor);
      const [best] = this.#places(anchor, 0, cost < CHEAPEST_LED ? 1 : GAPS.length);
      if (cost !== best?.cost || best.line) this.#place(anchor);
    }
    for (const [depth, poor] of [POOR, USELESS, USELESS].entries()) {
      const unhappy = chief.filter((anchor) => this.#cost(anchor) > poor);
      for (const anchor of unhappy) this.#repair(anchor, chief, depth);
    }
  }

  #cost(anchor: Anchor): number {
    return this.taken.get(anchor)?.cost ?? limitOf(anchor);
  }

  #keep(anchor: Anchor): boolean {
    if (!anchor.former || !anchor.sizes[anchor.former.form]) return false;
    const place = placeAt(anchor, anchor.former);
    const isFree =
      this.#confusion(anchor, place.half)(place) < limitOf(anchor) &&
      !this.#blockers(anchor, place).length;
    if (isFree) this.taken.set(anchor, place);
    return isFree;
  }

  #placeInAnyForm(anchor: Anchor): boolean {
    return anchor.sizes.some((_, form) => this.#place(anchor, form));
  }

  /** Give a label its cheapest free place, if there is one. */
  #place(anchor: Anchor, form = 0): boolean {
    this.taken.delete(anchor);
    const others = [...this.taken.values()];
    const lines = others.flatMap(({ line }) => (line ? [line] : []));
    let best: Place | undefined;
    // Most labels find a place beside their point that none farther out could better.
    for (const gaps of [1, GAPS.length]) {
      best = undefined;
      for (const place of this.#places(anchor, form, gaps)) {
        const least = best?.cost ?? limitOf(anchor);
        if (place.cost >= least) break;
        if (others.some((other) => clash(place, other))) continue;
        const crossed = lines.filter((line) => place.line && crosses(place.line, line));
        const cost = rounded(place.cost + 15 * crossed.length);
        if (cost < least) best = { ...place, cost };
      }
      if (best && best.cost < CHEAPEST_LED) break;
    }
    if (best) this.taken.set(anchor, best);
    return best !== undefined;
  }

  /**
   * Let a label take a place from one or two others, if they find new ones and all gain.
   * They may do the same in their turn, to this depth.
   */
  #repair(anchor: Anchor, movable: Anchor[], depth: number): boolean {
    const before = this.taken;
    const total = () => sum(this.anchors, (each) => this.#cost(each));
    const [cost, own] = [total(), this.#cost(anchor)];
    const others = movable.filter((each) => each !== anchor);
    let tries = 0;
    for (const place of this.#places(anchor, 0)) {
      if (place.cost >= own || tries === TRIES || this.#evictions === MOST_EVICTIONS) break;
      const out = this.#blockers(anchor, place);
      if (out.length > 2 || !out.every((each) => others.includes(each))) continue;
      tries++;
      this.#evictions++;
      this.taken = new Map([...before].filter(([each]) => !out.includes(each))).set(anchor, place);
      const rehoused = (each: Anchor) =>
        this.#place(each) || (depth > 0 && this.#repair(each, others, depth - 1));
      if (out.every(rehoused) && total() < cost - 1e-6) return true;
      this.taken = before;
    }
    return false;
  }

  /** The other labels that deny a label this place. */
  #blockers(anchor: Anchor, place: Place): Anchor[] {
    return this.anchors.filter((each) => {
      const other = this.taken.get(each);
      return other && each !== anchor && clash(place, other);
    });
  }

  /** The places that a label could have if it were the only one, cheapest first. */
  #places(anchor: Anchor, form: number, most = GAPS.length): Place[] {
    const gaps = GAPS.slice(0, most).filter((gap) => gap <= reachOf(anchor));
    const known = this.#known.get(anchor) ?? new Map<string, Place[]>();
    const key = `${form} ${gaps.length}`;
    const found = known.get(key);
    if (found) return found;
    const half = halfOf(anchor.sizes[form]);
    const confusion = this.#confusion(anchor, half);
    const places: Place[] = [];
    // Labels that hugged a spot of many points would wall in the leaders of the rest.
    const sharing = this.anchors.filter((each) => isChief(each) && isWithin(each, anchor, 2, 2));
    const nearest = sharing.length > 4 ? Math.min(3 * sharing.length, 60, reachOf(anchor) / 2) : 0;
    for (const gap of gaps.filter((each) => each >= nearest)) {
      for (const way of DIRECTIONS) {
        // A box's corners hold no ink, so they come closer.
        const apart = anchor.radius + (gap - 1.4 * way.slant);
        const right = apart * way.x + clamp(way.x * 2.5, -1, 1) * half.x;
        const down = apart * way.y + clamp(way.y * 2.5, -1, 1) * half.y;
        // At the edge, a label above or below its point slides inwards.
        const x = clamp(anchor.x + right, half.x + 2, this.around.size.width - half.x - 2);
        const offset: Offset = [x - anchor.x, down];
        if (anchor.side && !isOnSide(offset, anchor.side)) continue;
        const place = placeAt(anchor, { offset, form });
        const distance = gap / 2 + (gap > GAPS[0] ? LEADER_COST : 0);
        place.cost = rounded(distance + way.cost + confusion(place));
        if (place.cost < limitOf(anchor)) places.push(place);
      }
    }
    places.sort((a, b) => a.cost - b.cost);
    this.#known.set(anchor, known.set(key, places));
    return places;
  }

  /** What a place would cost a label in lines crossed and in doubt over whose label it is. */
  #confusion(anchor: Anchor, half: At): (place: Place) => number {
    const { size, clutter } = this.around;
    const span = reachOf(anchor) + 2 * anchor.radius + 16;
    const isNear = (each: At) => isWithin(each, anchor, 2 * half.x + span, 2 * half.y + span);
    const marks = this.#marks.filter(isNear);
    const points = [...marks, ...this.#dots.filter(isNear)];
    const solid = isChief(anchor) ? marks : points;
    const rivals = points.filter(({ x, y }) => Math.hypot(x - anchor.x, y - anchor.y) > 0.5);
    return (place) => {
      const { x, y, line } = place;
      const own = distanceTo(place, anchor);
      const inside =
        x >= half.x && y >= half.y && x <= size.width - half.x && y <= size.height - half.y;
      if (!inside || own < anchor.radius || (anchor.led && !line)) return Infinity;
      if (solid.some((mark) => distanceTo(place, mark) < mark.radius)) return Infinity;
      let [touched, passed] = [0, 0];
      for (const rival of rivals) {
        const apart = distanceTo(place, rival);
        if (!line && apart < own + NEARER) return Infinity;
        touched = Math.max(touched, Math.min(6 + rival.radius - apart, 8));
        if (line && cuts(line, rival, 3, 3)) passed++;
      }
      const covered = clutter?.under(place, half) ?? 0;
      return (line ? 1.5 : 3.5) * touched + 5 * Math.sqrt(covered) + 12 * passed;
    };
  }
}

const reachOf = ({ reach = FAR }: Anchor): number => reach;
const isChief = (anchor: Anchor): boolean => reachOf(anchor) > CLOSE;
/** So that rounding error does not choose between mirror images. */
const rounded = (cost: number): number => Math.round(cost * 1e6) / 1e6;

/** The cost at which a label is better left out. */
function limitOf(anchor: Anchor): number {
  if (!isChief(anchor)) return CLEAR;
  return reachOf(anchor) < FAR ? USELESS : UNPLACED;
}

function placeAt(anchor: Anchor, { offset, form }: Spot): Place {
  const { x, y, sizes } = anchor;
  const { width, height } = sizes[form];
  const line = leader(anchor, labelBox({ x, y, width, height }, offset));
  return { x: x + offset[0], y: y + offset[1], half: halfOf(sizes[form]), form, line, cost: 0 };
}

/** Labels side by side need more of a gap than those on two lines, or they read as one. */
function clash(a: Place, b: Place): boolean {
  return (
    isWithin(a, b, a.half.x + b.half.x + 5, a.half.y + b.half.y) ||
    (a.line !== null && cuts(a.line, b, b.half.x, b.half.y)) ||
    (b.line !== null && cuts(b.line, a, a.half.x, a.half.y))
  );
}

/** Whether an offset is within about 45° of a direction. */
function isOnSide([x, y]: Offset, [right, down]: Offset): boolean {
  return x * right + y * down >= 0.7 * Math.hypot(x, y) * Math.hypot(right, down);
}

function isWithin(a: At, b: At, across: number, down: number): boolean {
  return Math.abs(a.x - b.x) < across && Math.abs(a.y - b.y) < down;
}

function distanceTo(place: Place, { x, y }: At): number {
  const across = Math.max(Math.abs(place.x - x) - place.half.x, 0);
  const down = Math.max(Math.abs(place.y - y) - place.half.y, 0);
  return Math.sqrt(across * across + down * down);
}

/** Whether a segment passes through a box: no axis, nor its own normal, parts them. */
function cuts(line: Segment, centre: At, wide: number, high: number): boolean {
  const dx = (line[1].x - line[0].x) / 2;
  const dy = (line[1].y - line[0].y) / 2;
  const across = centre.x - (line[0].x + line[1].x) / 2;
  const down = centre.y - (line[0].y + line[1].y) / 2;
  return (
    Math.abs(across) < wide + Math.abs(dx) &&
    Math.abs(down) < high + Math.abs(dy) &&
    Math.abs(across * dy - down * dx) < wide * Math.abs(dy) + high * Math.abs(dx)
  );
}

function crosses(a: Segment, b: Segment): boolean {
  const side = ([from, to]: Segment, { x, y }: At) =>
    (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  const parts = (line: Segment, [one, other]: Segment) => side(line, one) * side(line, other) < 0;
  return parts(a, b) && parts(b, a);
}
