import type { At } from "./frame";

/**
 * A test of whether a loop, closed by a straight line, winds round a place. Edges are filed by the
 * rows of pixels that they span, so that a place meets only the few on its own row.
 */
export function lassoOf(loop: At[]): (x: number, y: number) => boolean {
  const rows = new Map<number, [At, At][]>();
  for (const [n, from] of loop.entries()) {
    const to = loop[(n + 1) % loop.length];
    for (let row = Math.floor(Math.min(from.y, to.y)); row <= Math.max(from.y, to.y); row++) {
      rows.set(row, [...(rows.get(row) ?? []), [from, to]]);
    }
  }
  return (x, y) => {
    let turns = 0;
    for (const [from, to] of rows.get(Math.floor(y)) ?? []) {
      const crosses = from.y > y !== to.y > y;
      if (crosses && x < from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y)) {
        turns += to.y > y ? 1 : -1;
      }
    }
    return turns !== 0;
  };
}
