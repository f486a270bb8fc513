import { describe, expect, test } from "vitest";
import { residuals } from "../../src/features/residuals/residuals";
import { Revision } from "../../src/state/revision";
import { readCells, readScene } from "../../src/state/scene";
import { bySide, SIDES, type Side } from "../../src/wire/messages";
import { cellsOf, pack, reference, sceneOf } from "../fixtures";

interface Case {
  table: string;
  dimensions: number;
  weighted: boolean;
  moves: { side: string; label: string; to: Record<number, number> }[];
  rows_principal: number[][];
  columns_principal: number[][];
  inertias: number[];
  residuals_1_2: number[][];
  explained_1_2: number;
}

function principal(revision: Revision, side: Side): number[][] {
  const { singular, sets } = revision.scene;
  return sets[side].labels.map((_, i) =>
    singular.map((value, k) => value * revision.standard(side, k + 1)[i]),
  );
}

function gap(ours: ArrayLike<number>, theirs: number[]): number {
  expect(ours.length).toBe(theirs.length);
  return Math.max(...theirs.map((value, n) => Math.abs(ours[n] - value)));
}

describe.each(Object.entries<Case>(reference("revision")))("the worked case: %s", (_, known) => {
  const scene = readScene(sceneOf(known.table, known.dimensions, known.rows_principal));
  const gestures = known.moves.map(({ side, label, to }) => {
    const set = scene.sets[`${side}s` as Side];
    return { side: set.side, points: [set.labels.indexOf(label)], places: [to] };
  });
  const revision = Revision.of(scene).replay({ weighted: known.weighted, gestures });

  test("has the same coordinates", () => {
    expect(gap(principal(revision, "rows").flat(), known.rows_principal.flat())).toBeLessThan(1e-9);
    expect(gap(principal(revision, "columns").flat(), known.columns_principal.flat())).toBeLessThan(
      1e-9,
    );
  });

  test("has the same inertias, residuals and explained share", () => {
    const left = residuals(revision, readCells(cellsOf(known.table), revision.scene), [1, 2]);
    expect(gap(revision.inertias(), known.inertias)).toBeLessThan(1e-9);
    expect(gap(left, known.residuals_1_2.flat())).toBeLessThan(1e-9);
    expect(gap([revision.explained([1, 2])], [known.explained_1_2])).toBeLessThan(1e-9);
  });
});

test.each([2, 3, 7])("a move of zero length changes nothing with %i dimensions", (kept) => {
  const start = Revision.of(readScene(sceneOf("doctorates", kept)));
  const [x, y] = principal(start, "rows")[3];
  const moved = start.move({ side: "rows", points: [3], places: [{ 1: x, 2: y }] });
  expect(gap(principal(moved, "columns").flat(), principal(start, "columns").flat())).toBeLessThan(
    1e-10,
  );
});

test("a column in the plane of the other three collapses the set", () => {
  const start = Revision.of(readScene(sceneOf("smoking", 3)));
  const [, a, b, c] = principal(start, "columns");
  const to = (lift: number) =>
    Object.fromEntries(a.map((_, k) => [k + 1, (a[k] + b[k] + c[k]) / 3 + lift]));
  expect(start.move({ side: "columns", points: [0], places: [to(0)] }).collapsed).toBe(true);
  expect(start.move({ side: "columns", points: [0], places: [to(0.01)] }).collapsed).toBe(false);
});

interface Following extends Record<Side, FollowingSet> {
  table: string;
  weighted: boolean;
  gestures: { side: Side; places: Record<string, Record<number, number>> }[];
  singular: number[];
  total_inertia: number;
  inertias: number[];
  explained_1_2: number;
}

interface FollowingSet {
  active: string[];
  mass: number[];
  leftover: number[];
  standard: number[][];
  revised: number[][];
}

test.each(Object.entries<Following>(reference("following")))("%s", (_, known) => {
  const { singular, total_inertia, weighted } = known;
  const plain = sceneOf(known.table, singular.length);
  const sets = bySide((side) => {
    const { active, mass, leftover, standard } = known[side];
    const byDimension = singular.flatMap((_, k) => standard.map((row) => row[k]));
    return {
      ...plain.sets[side],
      labels: standard.map((_, i) => `${i}`),
      active: active.length,
      mass: pack(mass),
      leftover: pack(leftover),
      standard: pack(byDimension, [singular.length, standard.length]),
      scale: singular,
    };
  });
  const gestures = known.gestures.map(({ side, places }) => ({
    side,
    points: Object.keys(places).map((label) => known[side].active.indexOf(label)),
    places: Object.values(places),
  }));
  const scene = readScene({ ...plain, singular, total_inertia, sets });
  const revision = Revision.of(scene).replay({ weighted, gestures });
  for (const side of SIDES) {
    expect(gap(principal(revision, side).flat(), known[side].revised.flat())).toBeLessThan(1e-9);
  }
  expect(revision.collapsed).toBe(false);
  expect(gap(revision.inertias(), known.inertias)).toBeLessThan(1e-9);
  expect(revision.explained([1, 2])).toBeCloseTo(known.explained_1_2, 9);
});
