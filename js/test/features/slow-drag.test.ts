// What if, dragged slowly across the whole frame of every shipped table.

import { extent, max, range, transpose } from "d3-array";
import { expect, test, vi } from "vitest";
import { WhatIf } from "../../src/features/what-if/drag";
import { Layout } from "../../src/map/layout";
import { analyse } from "../../src/math/correspondence";
import { distance } from "../../src/math/hull";
import { Session } from "../../src/state/session";
import { Store } from "../../src/state/store";
import type { Zoom } from "../../src/state/view";
import { SIDES } from "../../src/wire/messages";
import { pack, sceneOf, snapshotOf, table } from "../fixtures";
import { linesOf } from "../lines";

const TABLES = "authors doctorates dune_species hair_eye health smoking students".split(" ");
/** The pointer's way in each frame, in pixels. */
const STEP = 3;

function sessionOf(name: string): Session {
  const { counts, labels } = table(name);
  const [rows, columns] = [counts, transpose<number>(counts)].map((lines) => ({
    lines: lines.map((line) => Float64Array.from(line)),
    weights: new Float64Array(lines.length).fill(1),
    active: lines.length,
    whole: lines.length,
  }));
  const solved = analyse(rows, columns, Math.min(rows.active, columns.active, 11) - 1);
  if (!solved) throw new Error("The table gives no map.");
  const { singular, sides } = solved;
  const scene = { ...sceneOf("smoking", 3), singular };
  for (const [n, side] of SIDES.entries()) {
    const { mass, standard } = sides[n];
    const count = mass.length;
    const values = standard.flatMap((each) => [...each]);
    Object.assign(scene.sets[side], { labels: labels[side], active: count, whole: count });
    Object.assign(scene.sets[side], { mass: pack([...mass]), scale: singular });
    scene.sets[side].standard = pack(values, [singular.length, count]);
  }
  const zoom = [0, 1].flatMap((k) =>
    extent(sides.flatMap(({ standard }) => [...standard[k]].map((at) => 1.15 * at * singular[k]))),
  ) as Zoom;
  const snapshot = snapshotOf(scene, { drag: "what_if", zoom });
  const store = new Store({ ...snapshot, lines: linesOf(name) });
  if (!store.shared.value) throw new Error("The store holds no analysis.");
  return new Session(store, store.shared.value);
}

/** Every point's pixels in every frame, as one point is taken to a corner and then the far one. */
function framesOf(layout: Layout, held: number, corner: number[]): number[][][] {
  const { session } = layout;
  const frame = layout.frame.value;
  const points = SIDES.flatMap((side) => {
    const set = session.scene.sets[side];
    return range(set.count).map((index) => ({ set, index }));
  });
  const pixels = () =>
    points.map(({ set, index }) => {
      const [x, y] = [1, 2].map((dim) => session.revision.value.principal(set.side, index, dim));
      return [frame.x(x), frame.y(y)];
    });
  const [whatIf, frames] = [new WhatIf(layout), [pixels()]];
  const stops = [corner, corner.map((at) => 1 - at)].map(([x, y]) => [
    x * frame.width,
    y * frame.height,
  ]);
  let from = frames[0][held];
  for (const to of stops) {
    const steps = Math.ceil(distance(from, to) / STEP);
    for (let step = 1; step <= steps; step++) {
      const [x, y] = from.map((at, k) => at + ((to[k] - at) * step) / steps);
      whatIf.move(points[held], { x, y });
      frames.push(pixels());
    }
    from = to;
  }
  whatIf.cancel();
  return frames;
}

/** The longest way of any point in one frame, and the longest that one takes back in the next two. */
function roughnessOf(frames: number[][][]) {
  const ways = frames
    .slice(1)
    .map((frame, n) => frame.map(([x, y], i) => [x - frames[n][i][0], y - frames[n][i][1]]));
  const against = ([a, b]: number[], [c, d]: number[]) =>
    a * c + b * d < 0 ? Math.min(Math.hypot(a, b), Math.hypot(c, d)) : 0;
  const toAndFro = (frame: number[][], n: number) =>
    max(frame, (way, i) =>
      Math.min(against(ways[n][i], ways[n + 1][i]), against(ways[n + 1][i], way)),
    );
  return {
    jump: max(ways.flat(), (way) => Math.hypot(...way)) ?? 0,
    flicker: max(ways.slice(2), toAndFro) ?? 0,
  };
}

test.each(TABLES)(
  "nothing jumps, mirrors or flickers: %s",
  (name) => {
    vi.stubGlobal("requestAnimationFrame", () => 0);
    const layout = new Layout(sessionOf(name));
    const { jump, flicker } = roughnessOf(framesOf(layout, 0, [0, 0]));
    // A mirrored axis would send the outermost points some hundreds of pixels.
    expect(jump).toBeGreaterThan(1);
    expect(jump).toBeLessThan(3 * STEP + 0.1);
    expect(flicker).toBeLessThan(STEP);
  },
  60_000,
);
