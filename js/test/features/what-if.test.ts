import { range } from "d3-array";
import { expect, test } from "vitest";
import { WhatIf } from "../../src/features/what-if/drag";
import { Inquiry } from "../../src/features/what-if/inquiry";
import { Layout } from "../../src/map/layout";
import { eigenpairs } from "../../src/math/eigen";
import { rounded } from "../../src/math/rounded";
import type { Scene } from "../../src/state/scene";
import { Session } from "../../src/state/session";
import { Store } from "../../src/state/store";
import { SIDES, type Supposition } from "../../src/wire/messages";
import type { RequestBatch } from "../../src/wire/outbox";
import { pack, reference, sceneOf, snapshotOf } from "../fixtures";
import { linesOf, linesOfCounts } from "../lines";

interface Case {
  counts: number[][];
  active: number[];
  whole: number[];
  mass: number[][];
  standard: number[][][];
  singular: number[];
  frames: { points: Supposition[]; axes: number[]; map: number[][] }[];
}

const CASES: Record<string, Case> = reference("what-if");

function sessionOf(snapshot: ConstructorParameters<typeof Store>[0], batches?: RequestBatch[]) {
  const store = new Store(snapshot, batches && ((requests) => batches.push(requests)));
  if (!store.shared.value) throw new Error("The store holds no analysis.");
  return new Session(store, store.shared.value);
}

function mapsOf({ counts, active, whole, mass, standard, singular }: Case) {
  const scene = { ...sceneOf("smoking", 3), singular };
  for (const [n, side] of SIDES.entries()) {
    Object.assign(scene.sets[side], {
      labels: mass[n].map((_, i) => `${i}`),
      active: active[n],
      whole: whole[n],
      mass: pack(mass[n]),
      standard: pack(standard[n].flat(), [3, mass[n].length]),
      scale: singular,
    });
  }
  const session = sessionOf({ ...snapshotOf(scene), lines: linesOfCounts(counts, whole) });
  return { first: session.scene, maps: session.shared.supposedMaps.value };
}

/** How far a scene is from the expected map, which is drawn 600 pixels wide. */
function pixelsOff(scene: Scene | null, map: number[][]): number {
  if (!scene) return Number.POSITIVE_INFINITY;
  const places = SIDES.flatMap((side) => {
    const { base, scale, count } = scene.sets[side];
    return range(count).flatMap((i) => [1, 2].map((dim) => base[dim][i] * scale[dim]));
  });
  const across = map.map(([x]) => x);
  const unit = 600 / (Math.max(...across) - Math.min(...across));
  return unit * Math.max(...map.flat().map((at, n) => Math.abs(at - places[n])));
}

test.each(Object.keys(CASES))("the refit matches the worked case: %s", (name) => {
  const { first, maps } = mapsOf(CASES[name]);
  let last = first;
  for (const { points, axes, map } of CASES[name].frames) {
    last = maps.after(last, points) ?? first;
    expect(last.supposed?.axes).toEqual(axes);
    expect(pixelsOff(last, map)).toBeLessThan(0.001);
    expect(pixelsOff(maps.of({ points, axes }), map)).toBeLessThan(0.001);
  }
});

test("an axis that has crossed another is titled by its new rank", () => {
  const { maps } = mapsOf(CASES.crossing);
  const titles = maps.of(CASES.crossing.frames[4])?.dimension_titles;
  expect(titles?.map((title) => title.split(" (")[0])).toEqual(
    [2, 1, 3].map((n) => `Dimension ${n}`),
  );
});

test("the eigenvalues of a second difference are those of its formula", () => {
  const size = 30;
  const cell = (i: number, j: number) => [2, -1][Math.abs(i - j)] ?? 0;
  const pairs = eigenpairs(
    range(size).map((i) => Float64Array.from(range(size), (j) => cell(i, j))),
  );
  for (const [k, { value }] of pairs.entries()) {
    expect(value).toBeCloseTo(2 + 2 * Math.cos(((k + 1) * Math.PI) / (size + 1)), 12);
  }
});

test("rounding keeps the total, and of equal remainders the first goes up", () => {
  expect([...rounded(Float64Array.of(100.4, 7.3, 2.3))]).toEqual([101, 7, 2]);
  expect([...rounded(Float64Array.of(1.5, 2.5, 3))]).toEqual([2, 2, 3]);
});

function dragging(whole = true) {
  const batches: RequestBatch[] = [];
  const lines = linesOf("doctorates", whole);
  const snapshot = snapshotOf(sceneOf("doctorates", 3), { drag: "what_if" });
  const session = sessionOf({ ...snapshot, lines }, batches);
  const point = { set: session.scene.sets.rows, index: 10 };
  return { session, batches, point, whatIf: new WhatIf(new Layout(session)) };
}

test("a drag asks once for counts that the page lacks", () => {
  const { whatIf, point, batches } = dragging(false);
  for (const x of [100, 110, 120]) whatIf.move(point, { x, y: 100 });
  whatIf.release();
  expect(batches).toMatchObject([{ requests: [{ kind: "line", side: "rows", point: 10 }] }]);
});

test("a slider sends one change, when it is let go", () => {
  const { session, batches } = dragging();
  session.set({ selection: { rows: [10], columns: [] } });
  const inquiry = session.stateOf(Inquiry);
  for (const weight of [0.7, 0.3, 0]) inquiry.weigh(weight);
  expect(batches).toHaveLength(1);
  inquiry.drop();
  expect(batches[1].requests[1]).toMatchObject({
    changes: { supposed: { points: [{ side: "rows", point: 10, to: {}, weight: 0 }] } },
  });
});
