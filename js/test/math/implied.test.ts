import { range, sum } from "d3-array";
import { expect, test } from "vitest";
import { BinnedMultinomial } from "../../src/math/binned";
import { type ImpliedCounts, Multinomial, tail } from "../../src/math/implied";
import { reference, table } from "../fixtures";

type Side = "rows" | "columns";

interface Case {
  table: string;
  side: string;
  label: string;
  to: Record<string, number>;
  counts: number[];
  statistic: number;
  dof: number;
  p_value: number;
  changed: number;
}

/** A point's counts, and R's standard coordinates of the other set, by dimension. */
function lineOf(name: string, side: Side, index: number, dims: number[]) {
  const { counts } = table(name);
  const figures = reference("ca")[name];
  const [rows, columns] = [figures.rows, figures.columns].map((set) =>
    Object.values<number[]>(set.principal),
  );
  const vertices = dims.map((dim) => {
    // The sign rule: the column that lies farthest out is positive.
    const far = columns.reduce((a, b) => (Math.abs(b[dim - 1]) > Math.abs(a[dim - 1]) ? b : a));
    const factor = Math.sign(far[dim - 1]) / Math.sqrt(figures.eigenvalues[dim - 1]);
    return Float64Array.from(side === "rows" ? columns : rows, (place) => factor * place[dim - 1]);
  });
  const line = side === "rows" ? counts[index] : counts.map((row) => row[index]);
  return { counts: Float64Array.from(line), vertices };
}

/** Every cell's implied count; none if the place was refused. */
const countsOf = (found: ImpliedCounts | null, { length }: Float64Array) =>
  Float64Array.from(found ? range(length).map(found.countOf) : []);

const averageOf = (counts: Float64Array, vertices: Float64Array[]) =>
  vertices.map((values) => sum(counts, (count, j) => count * values[j]) / sum(counts));

const gap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, n) => Math.abs(value - b[n])));

/** Whether a ray from the place crosses the outline an odd number of times. */
function inside(corners: number[][], [x, y]: number[]): boolean {
  const crossed = corners.filter(([ax, ay], n) => {
    const [bx, by] = corners[(n + 1) % corners.length];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossed.length % 2 === 1;
}

function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

test.each(Object.entries<Case>(reference("implied")))("the worked case: %s", (_, known) => {
  const side = `${known.side}s` as Side;
  const index = table(known.table).labels[side].indexOf(known.label);
  const { counts, vertices } = lineOf(known.table, side, index, Object.keys(known.to).map(Number));
  const found = new Multinomial(counts, vertices).implied(Object.values(known.to));
  if (!found) throw new Error("The place was refused.");
  expect(gap(countsOf(found, counts), known.counts)).toBeLessThan(1e-5);
  const figures = [known.statistic, known.dof, known.p_value, known.changed];
  expect(gap([found.statistic, found.dof, found.pValue, found.changed], figures)).toBeLessThan(
    1e-5,
  );
});

test.each(["doctorates", "students", "smoking"])(
  "in %s, a jump to any place in reach keeps the total and lies there, and no other is answered",
  (name) => {
    const random = seeded(1);
    for (const row of table(name).counts.keys()) {
      const { counts, vertices } = lineOf(name, "rows", row, [1, 2]);
      const sample = new Multinomial(counts, vertices);
      for (const _ of range(40)) {
        const mixture = counts.map(() => random() ** 6 + 1e-4);
        const target = averageOf(mixture, vertices);
        const found = countsOf(sample.implied(target), counts);
        expect(sum(found) / sum(counts)).toBeCloseTo(1, 5);
        expect(Math.min(...found)).toBeGreaterThanOrEqual(0);
        expect(gap(averageOf(found, vertices), target)).toBeLessThan(1e-5);
      }
      expect(sample.implied([1.001 * Math.max(...vertices[0]), 0])).toBeNull();
    }
  },
);

test("a long line with empty cells follows a drag out to the edge of its reach", () => {
  const random = seeded(2);
  const counts = Float64Array.from(range(3000), () => Math.floor(3 * random()));
  const vertices = range(2).map(() => counts.map(() => random() + random() + random() - 1.5));
  const sample = new Multinomial(counts, vertices);
  const edge = sample.reach[0].map((at, k) => (at + sample.reach[1][k]) / 2);
  for (const part of range(0.01, 1, 0.02)) {
    const target = edge.map((at) => part * at);
    const found = countsOf(sample.implied(target), counts);
    expect(gap(averageOf(found, vertices), target)).toBeLessThan(1e-5);
  }
});

test.each([0.01, 0.2, 0.9])("binned, a line follows a drag %d of the way to its edge", (part) => {
  const random = seeded(3);
  const counts = Float64Array.from(range(30_000), () => Math.floor(9 * random()));
  const vertices = range(2).map(() => counts.map(() => random() + random() + random() - 1.5));
  const sample = new Multinomial(counts, vertices);
  const target = sample.reach[0].map((at, k) => (part * (at + sample.reach[1][k])) / 2);
  const [exact, binned] = [sample, new BinnedMultinomial(sample)].map((each) =>
    each.implied(target),
  );
  if (!exact || !binned) throw Error("The target is out of reach.");
  expect(sum(countsOf(binned, counts)) / sum(counts)).toBeCloseTo(1, 5);
  expect(gap(averageOf(countsOf(binned, counts), vertices), target)).toBeLessThan(1e-5);
  expect(binned.changed / exact.changed).toBeCloseTo(1, 2);
  expect(binned.statistic / exact.statistic).toBeCloseTo(1, 2);
});

test.each(["students", "health"])("in %s, a move of zero length changes no count", (name) => {
  for (const row of table(name).counts.keys()) {
    const { counts, vertices } = lineOf(name, "rows", row, [1, 2]);
    const found = new Multinomial(counts, vertices).implied(averageOf(counts, vertices));
    expect(gap(found ? countsOf(found, counts) : [Number.NaN], counts)).toBeLessThan(1e-5);
    expect(found?.pValue).toBeCloseTo(1, 4);
  }
});

test.each([[[1]], [[1, 2]]])("on dimensions %j, the region ends where p is 0.05", (dims) => {
  const { counts, vertices } = lineOf("health", "rows", 0, dims);
  const sample = new Multinomial(counts, vertices);
  for (const place of sample.region()) expect(sample.implied(place)?.pValue).toBeCloseTo(0.05, 5);
});

test.each([5, 20, 1000])("the region of a sample of %i covers the true place", (size) => {
  const { counts, vertices } = lineOf("health", "rows", 0, [1, 2]);
  const people = [...counts].flatMap((count, j) => range(count).map(() => j));
  const random = seeded(size);
  const covered = range(1000).filter(() => {
    const drawn = new Float64Array(counts.length);
    for (let n = 0; n < size; n++) drawn[people[Math.floor(random() * people.length)]]++;
    return inside(new Multinomial(drawn, vertices).region(), averageOf(counts, vertices));
  });
  expect(covered.length).toBeGreaterThanOrEqual(930);
});

test("the tail of χ² is that of the tables", () => {
  const found = [tail(1, 6.634897), tail(2, 4.60517), tail(3, 7.814728)];
  expect(gap(found, [0.01, 0.1, 0.05])).toBeLessThan(1e-7);
});
