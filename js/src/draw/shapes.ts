import type { At } from "../model/frame";
import type { Side } from "../model/messages";

export type Shape = "circle" | "triangle";

export const SHAPES: Record<Side, Shape> = { rows: "circle", columns: "triangle" };

/** How far a triangle's corners reach, for it to look as large as a circle of radius 1. */
export const CORNER = 1.4;

/** A mark centred on the origin, as an SVG path. */
export function markPath(shape: Shape, radius: number): string {
  const r = Number((shape === "circle" ? radius : radius * CORNER).toFixed(2));
  if (shape === "circle") return `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  return `M0 ${-r}L${(r * 0.866).toFixed(2)} ${r / 2}H${(-r * 0.866).toFixed(2)}z`;
}

/** The path through some places, each [x, y]. */
export function through(places: number[][]): string {
  return places.map(([x, y], n) => `${n ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/** The attributes of an SVG line. */
export const segment = (from: At, to: At) => ({ x1: from.x, y1: from.y, x2: to.x, y2: to.y });
