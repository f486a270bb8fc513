// Label placement: each label, in order of priority, takes the nearest free place around its point.
// It is then nearer that point than any other, or has a leader, and no leader crosses a label.

import { type At, type Box, clamp, type Size } from "./frame";
import type { Offset } from "./view";

export const LABEL_HEIGHT = 13;

export interface Disc extends At {
  radius: number;
}

export interface Anchor extends Disc {
  width: number;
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

export interface Label {
  text: string;
  width: number;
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
const NEARER = 2;
/** The most that a minor label's place may cost, and a chief one's unless its reach is unbounded. */
const [CLEAR, USELESS] = [20, 75];
const BLOCKED = Number.POSITIVE_INFINITY;

export function labelBox(x: number, y: number, width: number, [right, down]: Offset): Box {
  const [across, up] = [width / 2 + 1, LABEL_HEIGHT / 2];
  return {
    left: x + right - across,
    right: x + right + across,
    top: y + down - up,
    bottom: y + down + up,
  };
}

/** From the edge of a mark to its label, or `null` if they are close enough to need no line. */
export function leader(x: number, y: number, radius: number, box: Box): number[] | null {
  const [endX, endY] = [clamp(x, box.left, box.right), clamp(y, box.top + 2, box.bottom - 2)];
  const length = Math.hypot(endX - x, endY - y);
  if (length <= radius + LOOSE + 2) return null;
  const from = (radius + 1.5) / length;
  return [x + (endX - x) * from, y + (endY - y) * from, endX, endY];
}

export function besidePoint({ radius, width }: Pick<Anchor, "radius" | "width">): Offset {
  return [radius + GAPS[0] + width / 2 + 1, 0];
}

/** An offset for each anchor, or `null` where there is no room. Earlier anchors choose first. */
export function placeLabels(
  anchors: Anchor[],
  size: Size,
  { marks, dots }: Surroundings = { marks: [], dots: [] },
): (Offset | null)[] {
  const chief = anchors.filter(({ minor }) => !minor);
  const attempt = (order: Anchor[], afresh: boolean) => {
    const placement = new Placement(size, chief, [...marks, ...chief], dots);
    for (const anchor of anchors) if (anchor.fixed) placement.take(anchor, anchor.fixed);
    if (!afresh) for (const anchor of order) placement.keep(anchor);
    for (const anchor of order) placement.place(anchor);
    return placement;
  };
  const missed = ({ offsets }: Placement) => chief.filter((anchor) => !offsets.has(anchor));
  let best = attempt(chief, false);
  // When only a few are left out, letting those choose first usually finds room for all.
  for (let round = 0, order = chief, last = best; round < 6; round++) {
    const left = missed(last);
    if (!left.length || left.length > 6) break;
    order = [...new Set([...left, ...order])];
    last = attempt(order, true);
    const [now, before] = [missed(last), missed(best)];
    const noWorse = !now.length || chief.indexOf(now[0]) >= chief.indexOf(before[0]);
    if (now.length < before.length && noWorse) best = last;
  }
  for (const anchor of anchors) {
    if (!anchor.minor) continue;
    best.keep(anchor);
    best.place(anchor);
  }
  return anchors.map((anchor) => best.offsets.get(anchor) ?? null);
}

class Placement {
  readonly offsets = new Map<Anchor, Offset>();
  private readonly boxes: Box[] = [];
  private readonly leaders: number[][] = [];

  constructor(
    private readonly size: Size,
    private readonly chief: Anchor[],
    private readonly marks: Disc[],
    private readonly dots: Disc[],
  ) {}

  take(anchor: Anchor, offset: Offset): void {
    const { x, y, radius, width } = anchor;
    const box = labelBox(x, y, width, offset);
    const line = leader(x, y, radius, box);
    this.offsets.set(anchor, offset);
    this.boxes.push(box);
    if (line) this.leaders.push(line);
    if (anchor.minor) this.marks.push(anchor);
  }

  /** Leave a label where it was, if that is beside its point and still clear. */
  keep(anchor: Anchor): void {
    const { former, radius, width } = anchor;
    if (!former || this.offsets.has(anchor)) return;
    const beside = !leader(0, 0, radius, labelBox(0, 0, width, former));
    if (beside && this.costs(anchor)(former) === 0) this.take(anchor, former);
  }

  place(anchor: Anchor): void {
    if (this.offsets.has(anchor)) return;
    const { x, y, minor, upright, reach = BLOCKED } = anchor;
    // Labels that hugged a spot of many points would wall in the leaders of the rest.
    const sharing = this.chief.filter((other) => Math.hypot(other.x - x, other.y - y) < 2).length;
    const nearest = sharing > 4 ? Math.min(3 * sharing, 30) : 0;
    const cost = this.costs(anchor);
    let best: Offset | null = null;
    let least = minor ? CLEAR : reach < GAPS[GAPS.length - 1] ? USELESS : BLOCKED;
    for (const gap of GAPS.filter((gap) => gap >= Math.min(nearest, reach / 2))) {
      for (const [rank, turn] of TURNS.entries()) {
        if (upright && (turn + 2) % 12 < 5) continue;
        const effort = gap + rank / 4;
        if (gap > reach || effort >= least) break;
        const offset = around(anchor, gap, turn);
        const total = effort + cost(offset);
        if (total < least) [best, least] = [offset, total];
      }
    }
    if (best) this.take(anchor, best);
  }

  /** What each place would cost a label in doubt over whose it is. */
  private costs(anchor: Anchor): (offset: Offset) => number {
    const { x, y, radius, width, minor, led, reach = BLOCKED } = anchor;
    const { boxes, leaders, size } = this;
    if (minor && boxes.some((box) => distance(box, anchor) < 1)) return () => BLOCKED;
    const span = reach + 2 * radius + 30;
    const nearby = (other: At) =>
      Math.abs(other.y - y) < span && Math.abs(other.x - x) < span + width;
    const [marks, dots] = [this.marks.filter(nearby), this.dots.filter(nearby)];
    const solid = minor ? [...marks, ...dots] : marks;
    const rivals = [...marks, ...dots].filter((each) => Math.hypot(each.x - x, each.y - y) > 0.5);
    return (offset) => {
      const box = labelBox(x, y, width, offset);
      if (box.left < 0 || box.top < 0 || box.right > size.width || box.bottom > size.height) {
        return BLOCKED;
      }
      if (boxes.some((other) => overlap(box, other))) return BLOCKED;
      if (solid.some((mark) => distance(box, mark) < mark.radius)) return BLOCKED;
      if (leaders.some((other) => crosses(other, box))) return BLOCKED;
      const line = leader(x, y, radius, box);
      if (line ? boxes.some((other) => crosses(line, other)) : led) return BLOCKED;
      const own = distance(box, anchor);
      let cost = 0;
      for (const rival of rivals) {
        const apart = distance(box, rival);
        if (!line && apart < own + NEARER) return BLOCKED;
        // A label that touches another point could be taken for that point's.
        if (apart < rival.radius + (line ? 3 : 5)) cost += 9;
        if (line && passes(line, rival)) cost += 20;
      }
      return cost;
    };
  }
}

function around({ radius, width }: Anchor, gap: number, turn: number): Offset {
  const [cos, sin] = [Math.cos((turn * Math.PI) / 12), Math.sin((turn * Math.PI) / 12)];
  const out = (part: number, half: number) =>
    part * (radius + gap) + clamp(part * 1.5, -1, 1) * half;
  return [out(cos, width / 2 + 1), -out(sin, LABEL_HEIGHT / 2)];
}

/** Labels side by side need more of a gap than those on two lines, or they read as one. */
function overlap(a: Box, b: Box): boolean {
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
