// A label's box, and the line that joins it to its mark.

import { type At, type Box, clamp } from "../math/frame";
import type { Offset } from "../state/view";

export const LINE_HEIGHT = 13;
/** The room that a label keeps around its letters. */
export const PADDING: At = { x: 1.5, y: 0.25 };

export interface Disc extends At {
  radius: number;
}

/** The room that a label's letters take. Without a height, it has one line. */
export interface Extent {
  width: number;
  height?: number;
}

export interface Text extends Extent {
  /** On one line or several. */
  text: string;
}

export interface Label extends Text {
  /** From the point to the label's centre; `null` if there is no room. */
  offset: Offset | null;
}

export type LabelledMark = Label & Disc;
export type Segment = [from: At, to: At];

export function halfOf({ width, height = LINE_HEIGHT }: Extent): At {
  return { x: width / 2 + PADDING.x, y: height / 2 + PADDING.y };
}

export function labelBox(label: At & Extent, [right, down]: Offset): Box {
  const [x, y, half] = [label.x + right, label.y + down, halfOf(label)];
  return { left: x - half.x, right: x + half.x, top: y - half.y, bottom: y + half.y };
}

/** From the edge of a mark to its label, or `null` if they are close enough to need no line. */
export function leader({ x, y, radius }: Disc, box: Box): Segment | null {
  const end = { x: clamp(x, box.left, box.right), y: clamp(y, box.top, box.bottom) };
  const length = Math.hypot(end.x - x, end.y - y);
  if (length <= radius + 5) return null;
  const part = radius / length;
  return [{ x: x + (end.x - x) * part, y: y + (end.y - y) * part }, end];
}

export function besidePoint(mark: Extent & { radius: number }): Offset {
  return [mark.radius + 2 + halfOf(mark).x, 0];
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
