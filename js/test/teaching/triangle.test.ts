import { expect, test } from "vitest";
import { Geometry } from "../../src/teaching/triangle/geometry";
import { verdictOf } from "../../src/teaching/triangle/verdict";

// Two rows that differ only in the last two columns, whose masses are 1/4 each. Each row is at a
// squared chi-square distance of 2 × 0.15² / 0.25 = 0.18 from the average.
const PAIR = {
  profiles: [
    [0.5, 0.4, 0.1],
    [0.5, 0.1, 0.4],
  ],
  mass: [0.5, 0.5],
};

test("unstretched, the best axis of two rows is parallel to the side along which they differ", () => {
  const geometry = new Geometry(PAIR, 0);
  expect(geometry.best).toBeCloseTo(120, 10);
  expect(geometry.captured(120)).toBeCloseTo(0.045, 12);
  expect(geometry.captured(30)).toBeCloseTo(0, 12);
});

test("stretched, it captures the whole inertia, and a degree away is not the best", () => {
  const geometry = new Geometry(PAIR, 1);
  const { best } = geometry;
  expect(geometry.total).toBeCloseTo(0.18, 12);
  expect(geometry.captured(best)).toBeCloseTo(0.18, 12);
  const found = [-1, -0.4, 0.4, 1].map((off) => geometry.isBest(best + off));
  expect(found).toEqual([false, true, true, false]);
});

test("only chi-square spread is called inertia", () => {
  expect(verdictOf(new Geometry(PAIR, 0), 0, 60)[0]).toBe(
    "This axis captures 25.0% of the spread.",
  );
});

test("with equal eigenvalues no axis is called the first", () => {
  const profiles = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 0.6 : 0.2)));
  const geometry = new Geometry({ profiles, mass: [1 / 3, 1 / 3, 1 / 3] }, 1);
  expect(verdictOf(geometry, 1, 17)).toEqual([
    "This axis captures 50.0% of the inertia.",
    "The two eigenvalues are equal, so every axis does as well.",
  ]);
});
