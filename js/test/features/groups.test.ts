import { range, sum } from "d3-array";
import { expect, test } from "vitest";
import { describer, type Feature, share } from "../../src/features/groups/features";
import { spreadsOf } from "../../src/map/outlines";
import { homesOf } from "../../src/state/groups";
import type { MapSet } from "../../src/state/scene";
import type { CountsMessage } from "../../src/wire/messages";
import { pack, reference } from "../fixtures";

const worked = reference("groups");
const answers = Object.entries<string>(worked.variables).map(([name, given]) => {
  const levels = [...new Set(given)].sort();
  return { name, levels, codes: Int8Array.from(given, (each) => levels.indexOf(each)) };
});
const NONE = { counts: null, numbers: [], weights: null, unit: 1 };
const setOf = (parts: object) => ({ groupings: [], active: 0, ...parts }) as unknown as MapSet;

function agrees(found: Feature[], expected: Record<string, number[]>) {
  expect(found.map(({ label }) => label).sort()).toEqual(Object.keys(expected).sort());
  for (const { label, in_group, in_all, test_value } of found) {
    for (const [n, value] of [in_group, in_all, test_value].entries()) {
      expect(value).toBeCloseTo(expected[label][n], 8);
    }
  }
  const sizes = found.map(({ label }) => Math.abs(expected[label][2]));
  expect(sizes).toEqual([...sizes].sort((a, b) => b - a));
}

function countsOf(lines: number[][], totals: number[], sums: number[], total: number) {
  const width = sums.length;
  const starts = pack(range(0, lines.length * width + 1, width));
  const [cells, counts] = [pack(lines.flatMap(() => range(width))), pack(lines.flat())];
  const margins = { totals: pack(totals), sums: pack(sums), total };
  return { starts, cells, counts, ...margins, counted: width, unit: 1 } satisfies CountsMessage;
}

test.each<{ margins: number[]; expected: number[] }>(worked.shares)(
  "the test value of $margins",
  ({ margins, expected }) => expect(share("", margins, 1).test_value).toBeCloseTo(expected[2], 8),
);

test.each<Record<string, never>>(worked.records)(
  "records, with $weight_kind as weights",
  (known) => {
    const values = pack(worked.numbers.minutes.map((each: number | null) => each ?? Number.NaN));
    const numbers = [{ label: "minutes", values, moments: null }];
    const set = setOf({ groupings: answers, active: 16 });
    const message = {
      ...NONE,
      numbers,
      weights: pack(known.weights),
      unit: known.unit,
      has_sampling_weights: known.weight_kind === "sampling",
    };
    agrees(describer(set, set, message)(known.members), known.expected);
  },
);

test("rows of a table, with a supplementary column", () => {
  const { cells, supplementary_column, members, expected } = worked.table;
  const lines: number[][] = cells.map((row: number[], i: number) => [
    ...row,
    supplementary_column[i],
  ]);
  const totals = cells.map((row: number[]) => sum(row));
  const sums = range(5).map((j) => sum(lines, (line) => line[j]));
  const counts = { ...countsOf(lines, totals, sums, sum(totals)), counted: 4 };
  const other = setOf({ labels: range(5).map(String) });
  const found = describer(setOf({}), other, { ...NONE, counts })(members);
  agrees(found, { ...expected });
  // The first column is 55%, 38%, 8% and 5% of the rows, and 26% of the table.
  expect(range(4).map((i) => found[0].has?.(i))).toEqual([true, true, false, false]);
});

test("categories, by the answers of those who gave them", () => {
  const labels = answers.flatMap(({ name, levels }) => levels.map((level) => `${name}:${level}`));
  const marks = answers.flatMap(({ levels, codes }) =>
    levels.map((_, k) => codes.map((code) => +(code === k))),
  );
  const burt = marks.map((a) => marks.map((b) => sum(a, (mark, i) => mark * b[i])));
  const frequency = marks.map((each) => sum(each));
  const set = setOf({ labels, short_labels: {}, variables: {} });
  const describe = describer(set, set, {
    ...NONE,
    counts: countsOf(burt, frequency, frequency, 16),
  });
  const { members, expected } = worked.categories;
  agrees(describe(members.map((label: string) => labels.indexOf(label))), expected);
});

test("a branch belongs to the last cluster above the cut that it split from", () => {
  expect(homesOf([0, 0, 1, 0, 2, 3], 2)).toEqual([0, 1, 1, 0, 1, 0]);
  expect(homesOf([0, 0, 1, 0, 2, 3], 3)).toEqual([0, 1, 2, 0, 2, 0]);
});

test("mean points, ellipses and hulls follow their definitions", () => {
  const pixels = {
    x: Float32Array.of(0, 4, 4, 0, 2, 9, 9),
    y: Float32Array.of(0, 0, 2, 2, 1, 9, 7),
  };
  const set = { mass: Int8Array.of(1, 1, 1, 1, 4, 9, 9), active: 6 };
  const groups = { codes: Int8Array.of(0, 0, 0, 0, 0, -1, 1), levels: ["a", "b"] };
  const [ellipse, ...others] = spreadsOf(pixels, set, groups, "ellipses");
  expect([ellipse.x, ellipse.y, others]).toEqual([2, 1, []]);
  // The variances are 2 and ½.
  for (const [x, y] of ellipse.edge) expect((x - 2) ** 2 / 2 + 2 * (y - 1) ** 2).toBeCloseTo(4, 10);
  const corners = spreadsOf(pixels, set, groups, "hulls")[0].edge;
  expect(corners.map(String).sort()).toEqual(["0,0", "0,2", "4,0", "4,2"]);
});

test("a point counts in the mean of every kept group that holds it", () => {
  const pixels = { x: Float32Array.of(0, 2, 10), y: Float32Array.of(0, 4, 2) };
  const kept = [
    { side: "rows" as const, name: "inner", points: [0, 1] },
    { side: "rows" as const, name: "outer", points: [0, 1, 2] },
  ];
  const groups = { codes: Int8Array.of(0, 0, 1), levels: ["inner", "outer"], kept };
  const means = spreadsOf(pixels, { mass: Int8Array.of(1, 1, 1), active: 3 }, groups, null);
  expect(means.map(({ x, y }) => [x, y])).toEqual([
    [1, 2],
    [4, 2],
  ]);
});
