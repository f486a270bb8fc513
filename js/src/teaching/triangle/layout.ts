// Where things go in the triangle's plot, in pixels.

import { extent, range } from "d3-array";
import type { LabelledMark } from "../../draw/labels";
import { findSpots, type Spot } from "../../draw/placement";
import { Ruler } from "../../draw/ruler";
import { type At, clamp, Frame, type Size } from "../../math/frame";
import type { Offset, Zoom } from "../../state/view";
import { shortened } from "../../ui/words";
import type { TriangleSubject } from "../../wire/messages";
import { direction, type Geometry } from "./geometry";

export interface LabelledPoint extends LabelledMark {
  /** For a corner out of view, which leaves a marker at the edge: the angle at which it lies. */
  beyond?: number;
}

export interface Layout {
  frame: Frame;
  corners: LabelledPoint[];
  rows: LabelledPoint[];
  centre: LabelledPoint;
}

/** In pixels. A label that would be further from its point is left out, or it would hide the triangle. */
const LONGEST_LEADER = 48;

export const pixel = (frame: Frame, { x, y }: At): At => ({ x: frame.x(x), y: frame.y(y) });

/** Lays out one view, and keeps each label on its side from one frame to the next. */
export class TriangleLayouts {
  readonly #ruler = new Ruler();
  /** The labels' places in the last frame. */
  #former: (Spot | null)[] = [];

  constructor(private readonly subject: TriangleSubject) {}

  arrange(geometry: Geometry, size: Size, zoomed: boolean): Layout {
    const { labels, mass } = this.subject;
    const framed = zoomed ? geometry.points : geometry.corners;
    const bounds = [extent(framed, ({ x }) => x), extent(framed, ({ y }) => y)].flat() as Zoom;
    const frame = Frame.around(size, bounds, zoomed ? [70, 50] : [34, 32]);
    const labelled = (place: At, radius: number, label: string) => {
      const text = shortened(label, 24);
      return { ...pixel(frame, place), radius, text, width: this.#ruler.width(text) };
    };
    const corners = geometry.corners.map((place, j) => {
      const corner = labelled(place, 5, labels.columns[j]);
      if (!frame.holds(corner.x, corner.y)) {
        const beyond = (Math.atan2(place.y, place.x) * 180) / Math.PI;
        return { ...corner, ...placeAtAngle(frame, beyond, Number.POSITIVE_INFINITY), beyond };
      }
      return { ...corner, fixed: { offset: cornerLabelOffset(corner, j, size), form: 0 } };
    });
    const heaviest = Math.max(...mass);
    const rows = geometry.points.map((place, i) =>
      labelled(place, Math.max(2.5, 7 * Math.sqrt(mass[i] / heaviest)), labels.rows[i]),
    );
    const all = [...corners, ...rows, labelled({ x: 0, y: 0 }, 5, "average")];
    const anchors = all.map((each, n) => ({
      ...each,
      sizes: [each],
      reach: LONGEST_LEADER,
      former: this.#former[n],
    }));
    this.#former = findSpots(anchors, { size });
    const placed = all.map((each, n) => ({ ...each, offset: this.#former[n]?.offset ?? null }));
    return {
      frame,
      corners: placed.slice(0, 3),
      rows: placed.slice(3, -1),
      centre: placed[all.length - 1],
    };
  }
}

/** A corner's label: above the apex, and beside the base or, for want of room, below it. */
function cornerLabelOffset(
  { x, width }: At & { width: number },
  corner: number,
  size: Size,
): Offset {
  // These labels are bold, and so a little wider than measured.
  const half = 0.55 * width + 2;
  const inward = (right: number) => clamp(x + right, half, size.width - half) - x;
  if (corner === 2) return [inward(0), -17];
  const beside = (corner === 0 ? -1 : 1) * (half + 9);
  return Math.abs(inward(beside) - beside) < 0.5 ? [beside, 0] : [inward(0), 17];
}

/** The ends of each line on which one column has a share of 10%, 20% and so on. */
export function gridLines(geometry: Geometry): At[][] {
  return range(3).flatMap((j) =>
    range(1, 10).map((tenths) =>
      [1, 2].map((next) => {
        const profile = [0, 0, 0];
        [profile[j], profile[(j + next) % 3]] = [tenths / 10, 1 - tenths / 10];
        return geometry.place(profile);
      }),
    ),
  );
}

/** The place `reach` pixels from the origin at an angle, or just inside the edge if that is nearer. */
export function placeAtAngle(frame: Frame, angle: number, reach: number): At {
  const { originX, originY, width, height } = frame;
  const { x, y } = direction(angle);
  const room = (from: number, step: number, length: number) =>
    ((step > 0 ? length - from : from) - 12) / Math.abs(step);
  const length = Math.min(reach, room(originX, x, width), room(originY, -y, height));
  return { x: originX + length * x, y: originY - length * y };
}
