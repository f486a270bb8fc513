// Label placement: each label, in order of priority, takes the nearest free place around its point.
// It is then nearer that point than any other, or has a leader, and no leader crosses a label.

import { type At, type Box, clamp, type Size } from "../math/frame";
import type { Offset } from "../state/view";

export const LABEL_HEIGHT = 13;

export interface Disc extends At {
  radius: number;
}

/** The room that a label takes. Without a height, it has one line. */
interface Extent {
  width: number;
  height?: number;
}

export interface Anchor extends Disc, Extent {
  /** From the point to the label's centre, if the user has placed it. */
  fixed?: Offset;
  /** Where it was, and stays for as long as that place is free. */
  former?: Offset;
  /** Whether to keep off the line that the points lie on, as on a one-dimensional map. */
  upright?: boolean;
  /** The longest leader that it may have, and whether it must have one. */
  reach?: number;
  led?: boolean;
  /** Whether it is labelled only if there is a clear place, once the others have theirs. */
  minor?: boolean;
}

export interface Surroundings {
  /** No label covers these. */
  marks: Disc[];
  /** The points of a crowd, which only a chief label on a leader may cover. */
  dots: Disc[];
}

export interface Label extends Extent {
  text: string;
  /** From the point to the label's centre; `null` if there is no room. */
  offset: Offset | null;
}

export interface LabelledMark extends Label, At {
  radius: number;
}

const GAPS = [2, 9, 18, 30, 44, 60, 80, 104];
/** In 24ths of a turn from the right: beside the point, above and below it, then the corners. */
const TURNS = [
  0, 12, 6, 18, 3, 21, 9, 15, 1, 23, 11, 13, 5, 7, 17, 19, 2, 22, 10, 14, 4, 8, 16, 20,
];
/** A label further than this from its mark gets a leader line. */
const LOOSE = 6;
/** A label with no leader is at least so much nearer its own point than any other. */
const NEARER = 3;
/** The most that a minor label's place may cost, and a chief one's unless its reach is unbounded. */
const [CLEAR, USELESS] = [20, 75];
/** A label that costs more than this is far from its point, and one with no place costs more still. */
const [POOR, UNPLACED] = [30, 500];
/** How many places a repair tries, and how many all repairs together. */
const [TRIES, MOST_EVICTIONS] = [8, 400];
const BLOCKED = Number.POSITIVE_INFINITY;

export function labelBox(label: At & Extent, [right, down]: Offset): Box {
  const { x, y, width, height = LABEL_HEIGHT } = label;
  const [across, up] = [width / 2 + 1, height / 2];
  return {
    left: x + right - across,
    right: x + right + across,
    top: y + down - up,
    bottom: y + down + up,
  };
}

/** From the edge of a mark to its label, or `null` if they are close enough to need no line. */
export function leader({ x, y, radius }: Disc, box: Box): number[] | null {
  const [endX, endY] = [clamp(x, box.left, box.right), clamp(y, box.top + 2, box.bottom - 2)];
  const length = Math.hypot(endX - x, endY - y);
  if (length <= radius + LOOSE + 2) return null;
  const from = (radius + 1.5) / length;
  return [x + (endX - x) * from, y + (endY - y) * from, endX, endY];
}

export function besidePoint({ radius, width }: Pick<Anchor, "radius" | "width">): Offset {
  return [radius + GAPS[0] + width / 2 + 1, 0];
}

/**
 * An offset for each anchor, or `null` where there is no room. Earlier anchors choose first.
 * While the frame is `moving`, labels stay where they can, and no time goes on repairs.
 */
export function placeLabels(
  anchors: Anchor[],
  size: Size,
  { marks, dots }: Surroundings = { marks: [], dots: [] },
  moving = false,
): (Offset | null)[] {
  const chief = anchors.filter(({ minor }) => !minor);
  const placement = new Placement(size, chief, [...marks, ...chief], dots);
  for (const anchor of anchors)
    if (anchor.fixed) placement.take(anchor, placeAt(anchor, anchor.fixed));
  for (const anchor of chief) placement.keep(anchor, moving);
  for (const anchor of chief) placement.place(anchor);
  for (const depth of moving ? [] : [0, 1, 2]) {
    const poor = chief.filter((anchor) => placement.cost(anchor) > (depth ? USELESS : POOR));
    for (const anchor of poor) placement.repair(anchor, depth);
  }
  for (const anchor of anchors) {
    if (!anchor.minor) continue;
    placement.keep(anchor, moving);
    placement.place(anchor);
  }
  return anchors.map((anchor) => placement.taken.get(anchor)?.offset ?? null);
}

interface Place {
  offset: Offset;
  box: Box;
  line: number[] | null;
  cost: number;
}

class Placement {
  taken = new Map<Anchor, Place>();
  readonly #known = new Map<Anchor, Place[][]>();
  #evictions = 0;

  constructor(
    private readonly size: Size,
    private readonly chief: Anchor[],
    private readonly marks: Disc[],
    private readonly dots: Disc[],
  ) {}

  cost(anchor: Anchor): number {
    return this.taken.get(anchor)?.cost ?? limit(anchor);
  }

  take(anchor: Anchor, place: Place): void {
    this.taken.set(anchor, place);
    if (anchor.minor) this.marks.push(anchor);
  }

  /** Leave a label where it was, if that is beside its point and clear, or if it may `stay`. */
  keep(anchor: Anchor, stay: boolean): void {
    if (!anchor.former || this.taken.has(anchor)) return;
    const place = placeAt(anchor, anchor.former);
    const doubt = this.#confusion(anchor, place.line ? GAPS[GAPS.length - 1] : LOOSE)(place);
    const good = stay ? doubt < BLOCKED : !place.line && !doubt;
    if (good && !this.#blockers(place).length) this.take(anchor, place);
  }

  /** Give a label its cheapest free place, if there is one. */
  place(anchor: Anchor): boolean {
    if (this.taken.has(anchor)) return true;
    const others = [...this.taken.values()];
    if (anchor.minor && others.some(({ box }) => distance(box, anchor) < 1)) return false;
    let best: Place | undefined;
    let least = limit(anchor);
    for (let n = 0; GAPS[n] < least; n++) {
      for (const place of this.#ring(anchor, n)) {
        if (place.cost >= least || others.some((other) => clash(place, other))) continue;
        const crossed = others.filter(({ line }) => line && place.line && meet(line, place.line));
        const cost = place.cost + 15 * crossed.length;
        if (cost < least) [best, least] = [{ ...place, cost }, cost];
      }
    }
    if (best) this.take(anchor, best);
    return !!best;
  }

  /**
   * Let a label take a place from one or two others, if they find new ones and all gain by it.
   * They may do the same in their turn, to this depth.
   */
  repair(anchor: Anchor, depth: number, settled: Anchor[] = []): boolean {
    const before = this.taken;
    const total = () => this.chief.reduce((sum, each) => sum + this.cost(each), 0);
    const [cost, own] = [total(), this.cost(anchor)];
    // A label with no reach, such as an arrow's, gives way only to its like.
    const stays = (each: Anchor) =>
      each.fixed || settled.includes(each) || (anchor.reach && !each.reach);
    let tries = TRIES;
    const places = GAPS.flatMap((gap, n) => (gap < own ? this.#ring(anchor, n) : []));
    for (const place of places.sort((a, b) => a.cost - b.cost)) {
      if (place.cost >= own || this.#evictions > MOST_EVICTIONS) break;
      const out = this.#blockers(place).filter((each) => each !== anchor);
      if (out.length > 2 || out.some(stays)) continue;
      this.#evictions++;
      this.taken = new Map([...before].filter(([each]) => !out.includes(each))).set(anchor, place);
      const rehoused = (each: Anchor) =>
        this.place(each) || (depth > 0 && this.repair(each, depth - 1, [...settled, anchor]));
      if (out.every(rehoused) && total() < cost) return true;
      this.taken = before;
      if (!--tries) break;
    }
    return false;
  }

  #blockers(place: Place): Anchor[] {
    const found: Anchor[] = [];
    for (const [anchor, other] of this.taken) if (clash(place, other)) found.push(anchor);
    return found;
  }

  /** The places at the nth gap that a label could have if it were the only one. */
  #ring(anchor: Anchor, n: number): Place[] {
    const known = this.#known.get(anchor) ?? [];
    if (known[n]) return known[n];
    const [{ x, y, width, upright, reach = BLOCKED }, gap] = [anchor, GAPS[n]];
    if (gap > reach) return [];
    const confusion = this.#confusion(anchor, gap);
    // Labels that hugged a spot of many points would wall in the leaders of the rest.
    const sharing = this.chief.filter((other) => Math.hypot(other.x - x, other.y - y) < 2).length;
    const nearest = sharing > 4 ? Math.min(3 * sharing, 60, reach / 2) : 0;
    const places: Place[] = [];
    for (const [rank, turn] of TURNS.entries()) {
      if (gap < nearest || (upright && (turn + 2) % 12 < 5)) continue;
      const [right, down] = around(anchor, gap, turn);
      // At the edge, a label above or below its point slides inwards.
      const across = clamp(x + right, width / 2 + 3, this.size.width - width / 2 - 3) - x;
      const place = placeAt(anchor, [across, down]);
      place.cost = gap + rank / 4 + confusion(place);
      if (place.cost < limit(anchor)) places.push(place);
    }
    known[n] = places;
    this.#known.set(anchor, known);
    return places;
  }

  /** What each place would cost a label in doubt over whose it is. */
  #confusion(anchor: Anchor, gap: number): (place: Place) => number {
    const { x, y, radius, width, height = LABEL_HEIGHT, minor, led } = anchor;
    const span = gap + 2 * radius + 16;
    const nearby = (other: At) =>
      Math.abs(other.y - y) < span + height && Math.abs(other.x - x) < span + width;
    const [marks, dots] = [this.marks.filter(nearby), this.dots.filter(nearby)];
    const solid = minor ? [...marks, ...dots] : marks;
    const rivals = [...marks, ...dots].filter((each) => Math.hypot(each.x - x, each.y - y) > 0.5);
    const { size } = this;
    return ({ box, line }) => {
      if (box.left < 0 || box.top < 0 || box.right > size.width || box.bottom > size.height) {
        return BLOCKED;
      }
      const own = distance(box, anchor);
      if (own < radius || (led && !line)) return BLOCKED;
      if (solid.some((mark) => distance(box, mark) < mark.radius)) return BLOCKED;
      let [touched, passed] = [0, 0];
      for (const rival of rivals) {
        const apart = distance(box, rival);
        if (!line && apart < own + NEARER) return BLOCKED;
        // A label that touches another point could be taken for that point's.
        if (apart < rival.radius + (line ? 3 : 5)) touched++;
        if (line && passes(line, rival)) passed++;
      }
      return 9 * Math.min(touched, 2) + 20 * Math.sqrt(passed);
    };
  }
}

/** The cost at which a label is better left out. */
function limit({ minor, reach = BLOCKED }: Anchor): number {
  return minor ? CLEAR : reach < GAPS[GAPS.length - 1] ? USELESS : UNPLACED;
}

function placeAt(anchor: Anchor, offset: Offset): Place {
  const box = labelBox(anchor, offset);
  return { offset, box, line: leader(anchor, box), cost: 0 };
}

function clash(a: Place, b: Place): boolean {
  if (overlap(a.box, b.box)) return true;
  return !!((a.line && crosses(a.line, b.box)) || (b.line && crosses(b.line, a.box)));
}

function meet(a: number[], b: number[]): boolean {
  const side = ([x1, y1, x2, y2]: number[], x: number, y: number) =>
    (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1);
  const parts = (line: number[], [x1, y1, x2, y2]: number[]) =>
    side(line, x1, y1) * side(line, x2, y2) < 0;
  return parts(a, b) && parts(b, a);
}

function around(anchor: Anchor, gap: number, turn: number): Offset {
  const { radius, width, height = LABEL_HEIGHT } = anchor;
  const [cos, sin] = [Math.cos((turn * Math.PI) / 12), Math.sin((turn * Math.PI) / 12)];
  // A box's corners hold no ink, so they come closer.
  const apart = radius + gap - 3.6 * Math.abs(sin * cos);
  const out = (part: number, half: number) => part * apart + clamp(part * 2.5, -1, 1) * half;
  return [out(cos, width / 2 + 1), -out(sin, height / 2)];
}

/** Labels side by side need more of a gap than those on two lines, or they read as one. */
export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right + 3 && b.left < a.right + 3 && a.top < b.bottom && b.top < a.bottom;
}

function distance(box: Box, { x, y }: At): number {
  const across = Math.max(box.left - x, x - box.right, 0);
  const down = Math.max(box.top - y, y - box.bottom, 0);
  return Math.sqrt(across * across + down * down);
}

function passes([x1, y1, x2, y2]: number[], { x, y, radius }: Disc): boolean {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = clamp(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy), 0, 1);
  return (x1 + along * dx - x) ** 2 + (y1 + along * dy - y) ** 2 < radius * radius;
}

function crosses([x1, y1, x2, y2]: number[], box: Box): boolean {
  const [left, right] = [(box.left - x1) / (x2 - x1), (box.right - x1) / (x2 - x1)];
  const [top, bottom] = [(box.top - y1) / (y2 - y1), (box.bottom - y1) / (y2 - y1)];
  const enters = Math.max(0, Math.min(left, right), Math.min(top, bottom));
  return enters < Math.min(1, Math.max(left, right), Math.max(top, bottom));
}
