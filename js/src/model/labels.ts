// Label placement: each label, in order of priority, takes the nearest free place around its point.

import { type At, type Box, clamp, type Size } from "./frame";
import type { Offset } from "./view";

export const LABEL_HEIGHT = 14;

export interface Anchor extends At {
  radius: number;
  width: number;
  /** From the point to the label's centre, if the user has placed it. */
  fixed?: Offset;
  /** Where it was, and stays for as long as that place is free. */
  former?: Offset;
  /** Whether to keep off the line that the points lie on, as on a one-dimensional map. */
  upright?: boolean;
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

const GAPS = [2, 9, 18, 30, 44, 60, 80];
/** In sixteenths of a turn from the right: beside the point, above and below it, then the corners. */
const TURNS = [0, 8, 4, 12, 2, 14, 6, 10, 1, 15, 7, 9, 3, 13, 5, 11];
/** A label further than this from its mark gets a leader line. */
const LOOSE = 6;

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

/** An offset for each anchor, or `null` where there is no room. No label covers another, or a point. */
export function placeLabels(anchors: Anchor[], size: Size): (Offset | null)[] {
  const missed = (offsets: (Offset | null)[]) => [...offsets.keys()].filter((n) => !offsets[n]);
  let order = [...anchors.keys()];
  let best = placeInOrder(anchors, order, size);
  // When only a few are left out, letting those choose first usually finds room for all.
  for (let round = 0, last = best; round < 4; round++) {
    const left = missed(last);
    if (!left.length || left.length > 4) break;
    order = [...new Set([...left, ...order])];
    const afresh = anchors.map((anchor) => ({ ...anchor, former: undefined }));
    last = placeInOrder(afresh, order, size);
    if (missed(last).length < missed(best).length) best = last;
  }
  return best;
}

function placeInOrder(anchors: Anchor[], order: number[], size: Size): (Offset | null)[] {
  const marks = anchors.map(({ x, y, radius: r }) => ({
    left: x - r,
    right: x + r,
    top: y - r,
    bottom: y + r,
  }));
  const boxes: Box[] = [];
  const leaders: number[][] = [];
  const offsets: (Offset | null)[] = anchors.map(() => null);

  const take = (n: number, offset: Offset) => {
    const { x, y, radius, width } = anchors[n];
    const box = labelBox(x, y, width, offset);
    const line = leader(x, y, radius, box);
    offsets[n] = offset;
    boxes.push(box);
    if (line) leaders.push(line);
  };
  const cost = (n: number, offset: Offset): number => {
    const { x, y, radius, width } = anchors[n];
    const box = labelBox(x, y, width, offset);
    const inside =
      box.left >= 0 && box.top >= 0 && box.right <= size.width && box.bottom <= size.height;
    const covers = (other: Box) => overlap(box, other, 0.5);
    if (!inside || boxes.some(covers) || marks.some(covers)) return Number.POSITIVE_INFINITY;
    const line = leader(x, y, radius, box);
    // A label that touches another point could be taken for that point's.
    const doubts = marks.filter((mark, m) => m !== n && overlap(box, mark, line ? 3 : 5)).length;
    const crossings =
      leaders.filter((other) => crosses(other, box)).length +
      (line
        ? [...boxes, ...marks].filter((other) => other !== marks[n] && crosses(line, other)).length
        : 0);
    return 9 * doubts + 30 * crossings;
  };

  for (const [n, { fixed }] of anchors.entries()) if (fixed) take(n, fixed);
  for (const [n, anchor] of anchors.entries()) {
    if (anchor.fixed || !anchor.former) continue;
    const near = !leader(0, 0, anchor.radius, labelBox(0, 0, anchor.width, anchor.former));
    if (near && cost(n, anchor.former) === 0) take(n, anchor.former);
  }
  for (const n of order) {
    const anchor = anchors[n];
    if (offsets[n]) continue;
    let best: Offset | null = null;
    let least = Number.POSITIVE_INFINITY;
    for (const gap of GAPS) {
      for (const [rank, turn] of TURNS.entries()) {
        if (anchor.upright && (turn + 1) % 8 < 3) continue;
        const effort = gap + rank / 3;
        if (effort >= least) break;
        const offset = around(anchor, gap, turn);
        const total = effort + cost(n, offset);
        if (total < least) [best, least] = [offset, total];
      }
    }
    if (best) take(n, best);
  }
  return offsets;
}

function around({ radius, width }: Anchor, gap: number, turn: number): Offset {
  const [cos, sin] = [Math.cos((turn * Math.PI) / 8), Math.sin((turn * Math.PI) / 8)];
  const out = (part: number, half: number) =>
    part * (radius + gap) + clamp(part * 1.5, -1, 1) * half;
  return [out(cos, width / 2 + 1), -out(sin, LABEL_HEIGHT / 2)];
}

function overlap(a: Box, b: Box, margin: number): boolean {
  return (
    a.left < b.right + margin &&
    b.left < a.right + margin &&
    a.top < b.bottom + margin &&
    b.top < a.bottom + margin
  );
}

function crosses([x1, y1, x2, y2]: number[], box: Box): boolean {
  const [left, right] = [(box.left - x1) / (x2 - x1), (box.right - x1) / (x2 - x1)];
  const [top, bottom] = [(box.top - y1) / (y2 - y1), (box.bottom - y1) / (y2 - y1)];
  const enters = Math.max(0, Math.min(left, right), Math.min(top, bottom));
  return enters < Math.min(1, Math.max(left, right), Math.max(top, bottom));
}
