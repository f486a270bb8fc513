// Where things go in the triangle's plot, in pixels.

import { extent, range } from "d3-array";
import { Ruler } from "../../draw/ruler";
import { type At, clamp, Frame, type Size } from "../../model/frame";
import { placeLabels, type Wish } from "../../model/labels";
import type { Offset, Zoom } from "../../model/view";
import { shortened } from "../../model/words";
import { direction, type Geometry } from "./geometry";
import type { Subject } from "./study";

export interface Spot extends At {
  radius: number;
  text: string;
  width: number;
  /** From the point to its label's centre; `null` if there is no room for one. */
  offset: Offset | null;
}

export interface Scenery {
  frame: Frame;
  corners: Spot[];
  rows: Spot[];
  centre: Spot;
}

export const pixel = (frame: Frame, { x, y }: At): At => ({ x: frame.x(x), y: frame.y(y) });

/** Lays out one view, and keeps each label on its side from one frame to the next. */
export class Stagehand {
  private readonly ruler = new Ruler();
  private former: (Offset | null)[] = [];

  constructor(private readonly subject: Subject) {}

  arrange(geometry: Geometry, size: Size, zoomed: boolean): Scenery {
    const { labels, mass } = this.subject;
    const framed = zoomed ? geometry.points : geometry.corners;
    const bounds = [extent(framed, ({ x }) => x), extent(framed, ({ y }) => y)].flat() as Zoom;
    const frame = Frame.around(size, bounds, zoomed ? [70, 50] : [34, 32]);
    const spot = (place: At, radius: number, label: string) => {
      const text = shortened(label, 24);
      return { ...pixel(frame, place), radius, text, width: this.ruler.width(text) };
    };
    const corners = geometry.corners.map((place, j): Wish & { text: string } => {
      const corner = spot(place, 5, labels.columns[j]);
      const half = corner.width / 2 + 2;
      const right = frame.holds(corner.x, corner.y)
        ? clamp(corner.x, half, size.width - half) - corner.x
        : 0;
      return { ...corner, fixed: [right, j < 2 ? 17 : -17] };
    });
    const heaviest = Math.max(...mass);
    const rows = geometry.points.map((place, i) =>
      spot(place, Math.max(2.5, 7 * Math.sqrt(mass[i] / heaviest)), labels.rows[i]),
    );
    const all = [...corners, ...rows, spot({ x: 0, y: 0 }, 5, "average")];
    const wishes = all.map((each, n) => ({ ...each, former: this.former[n] ?? undefined }));
    this.former = placeLabels(wishes, size);
    const spots = all.map((each, n) => ({ ...each, offset: this.former[n] }));
    return {
      frame,
      corners: spots.slice(0, 3),
      rows: spots.slice(3, -1),
      centre: spots[all.length - 1],
    };
  }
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

/** The two ends of the axis, just inside the plot and at most `reach` pixels from the origin. */
export function axisEnds(frame: Frame, angle: number, reach: number): At[] {
  const { originX, originY, width, height } = frame;
  const room = (from: number, step: number, length: number) =>
    ((step > 0 ? length - from : from) - 12) / Math.abs(step);
  return [angle, angle + 180].map(direction).map(({ x, y }) => {
    const length = Math.min(reach, room(originX, x, width), room(originY, -y, height));
    return { x: originX + length * x, y: originY - length * y };
  });
}
