import { range } from "d3-array";
import type { At } from "../math/frame";
import type { Side } from "../wire/messages";

/** A polygon is its sides, its turn clockwise from a corner on top, and how far its corners reach. */
export type Shape = "circle" | "cross" | [sides: number, turn: number, reach: number];

/** How far a triangle's corners reach, for it to look as large as a circle of radius 1. */
export const CORNER = 1.4;

/** A set's own shape, and then those that its groups take in turn, as in the charts. */
export const SHAPES: Record<Side, Shape[]> = {
  rows: ["circle", [4, 1 / 8, 1.25], [4, 0, 1.25], "cross"],
  columns: [0, 1, 2, 3].map((quarters) => [3, quarters / 4, CORNER]),
};

/** A point in no group is in −1. */
export const shapeOf = (side: Side, group = -1): Shape => SHAPES[side][(group + 1) % 4];

/** A cross's arms: their length and half their width. */
const [ARM, WAIST] = [1.25, 0.42];

function toward(turn: number): number[] {
  return [Math.sin(2 * Math.PI * turn), -Math.cos(2 * Math.PI * turn)];
}

/** A mark centred on the origin, as an SVG path. */
export function markPath(shape: Shape, radius: number): string {
  const [r, a, w] = [1, ARM, WAIST].map((part) => Number((part * radius).toFixed(2)));
  if (shape === "circle") return `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  if (shape === "cross")
    return `M${w} ${w}H${a}V-${w}H${w}V-${a}H-${w}V-${w}H-${a}V${w}H-${w}V${a}H${w}z`;
  const [sides, turn, reach] = shape;
  const corners = range(sides).map((n) => toward(turn + n / sides).map((by) => by * reach * r));
  return `${through(corners)}z`;
}

/** How far inside a mark's edge a place is. */
export function depthIn(shape: Shape, radius: number, x: number, y: number): number {
  if (shape === "circle") return radius - Math.hypot(x, y);
  if (shape === "cross") {
    const both = [Math.abs(x), Math.abs(y)];
    return Math.min(ARM * radius - Math.max(...both), WAIST * radius - Math.min(...both));
  }
  const [sides, turn, reach] = shape;
  const normals = range(sides).map((n) => toward(turn + (n + 0.5) / sides));
  const out = Math.max(...normals.map(([right, down]) => right * x + down * y));
  return radius * reach * Math.cos(Math.PI / sides) - out;
}

/** The path through some places, each [x, y]. */
export function through(places: number[][]): string {
  return places.map(([x, y], n) => `${n ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/** The attributes of an SVG line. */
export const segment = (from: At, to: At) => ({ x1: from.x, y1: from.y, x2: to.x, y2: to.y });

/** An arrow between two places, each [x, y]. It stops so many pixels short of the second. */
export function arrowPath(from: number[], to: number[], shortBy = 0): string {
  const whole = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const angle = Math.atan2(from[1] - to[1], from[0] - to[0]);
  const back = (start: number[], length: number, turn = 0) => [
    start[0] + length * Math.cos(angle + turn),
    start[1] + length * Math.sin(angle + turn),
  ];
  const cut = Math.min(shortBy, whole / 2);
  const [tip, head] = [back(to, cut), Math.min(8, (whole - cut) / 2)];
  return through([from, tip]) + through([back(tip, head, 0.4), tip, back(tip, head, -0.4)]);
}
