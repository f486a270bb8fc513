import { describe, expect, test } from "vitest";
import type { Side } from "../src/model/messages";
import { residuals } from "../src/model/residuals";
import { Revision } from "../src/model/revision";
import { readCells, readScene } from "../src/model/scene";
import { cellsOf, reference, sceneOf } from "./fixtures";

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
  const moves = known.moves.map(({ side, label, to }) => {
    const set = scene.sets[`${side}s` as Side];
    return { side: set.side, point: set.labels.indexOf(label), to };
  });
  const revision = Revision.of(scene).replay({ weighted: known.weighted, moves });

  test("has the same coordinates", () => {
    expect(gap(principal(revision, "rows").flat(), known.rows_principal.flat())).toBeLessThan(1e-9);
    expect(gap(principal(revision, "columns").flat(), known.columns_principal.flat())).toBeLessThan(
      1e-9,
    );
  });

  test("has the same inertias, residuals and explained share", () => {
    const left = residuals(revision, readCells(cellsOf(known.table)), [1, 2]);
    expect(gap(revision.inertias(), known.inertias)).toBeLessThan(1e-9);
    expect(gap(left, known.residuals_1_2.flat())).toBeLessThan(1e-9);
    expect(gap([revision.explained([1, 2])], [known.explained_1_2])).toBeLessThan(1e-9);
  });
});

test.each([2, 3, 7])("a move of zero length changes nothing with %i dimensions", (kept) => {
  const start = Revision.of(readScene(sceneOf("doctorates", kept)));
  const [x, y] = principal(start, "rows")[3];
  const moved = start.move({ side: "rows", point: 3, to: { 1: x, 2: y } });
  expect(gap(principal(moved, "columns").flat(), principal(start, "columns").flat())).toBeLessThan(
    1e-10,
  );
});

test("a column in the plane of the other three collapses the set", () => {
  const start = Revision.of(readScene(sceneOf("smoking", 3)));
  const [, a, b, c] = principal(start, "columns");
  const to = (lift: number) =>
    Object.fromEntries(a.map((_, k) => [k + 1, (a[k] + b[k] + c[k]) / 3 + lift]));
  expect(start.move({ side: "columns", point: 0, to: to(0) }).collapsed).toBe(true);
  expect(start.move({ side: "columns", point: 0, to: to(0.01) }).collapsed).toBe(false);
});
