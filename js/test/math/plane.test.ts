import { cross, range, sum } from "d3-array";
import { expect, test } from "vitest";
import { axesOf, facing, type Plane, planeOfDimensions, rotated, Tilt } from "../../src/math/plane";
import { reference } from "../fixtures";

const cases = reference("planes");
const { point: economics, eigenvalues } = cases[2] as Record<string, number[]>;
const FIRST = planeOfDimensions([1, 2], 7);

const placeOn = (plane: Plane, point: number[]) =>
  axesOf(plane).map((axis) => sum(axis, (part, k) => part * point[k]));
const gap = (a: number[], b: number[]) => Math.hypot(...a.map((value, n) => value - b[n]));

test("turning by an angle and toward a point agree with Python", () => {
  for (const { dims, angle, point, eigenvalues, plane } of cases) {
    const start = planeOfDimensions(dims, 7);
    const found = rotated(point ? facing(point, eigenvalues, start) : start, angle);
    expect(gap(found.flat(), plane.flat())).toBeLessThan(1e-8);
  }
});

test("Economics dragged to (0.04, 0.04) leaves a plane that holds 89.3% of the inertia", () => {
  const { plane } = new Tilt(FIRST, economics, eigenvalues).to([0.04, 0.04]);
  expect(gap(placeOn(plane, economics), [0.04, 0.04])).toBeLessThan(1e-12);
  const held = sum(plane, ([x, y], k) => eigenvalues[k] * (x ** 2 + y ** 2));
  expect(((100 * held) / sum(eigenvalues)).toFixed(1)).toBe("89.3");
});

test("a point that is put where it is leaves the plane as it is", () => {
  const { plane } = new Tilt(FIRST, economics, eigenvalues).to(economics.slice(0, 2));
  expect(gap(plane.flat(), FIRST.flat())).toBeLessThan(1e-12);
});

test("a point goes no further than its full distance", () => {
  const { plane } = new Tilt(FIRST, economics, eigenvalues).to([0, -5]);
  expect(gap(placeOn(plane, economics), [0, -Math.hypot(...economics)])).toBeLessThan(1e-12);
});

test("with two dimensions a point can only go round", () => {
  const { plane } = new Tilt(planeOfDimensions([1, 2], 2), [2, 0], [0.3, 0.1]).to([0, 0.5]);
  expect(gap(plane.flat(), [0, 1, -1, 0])).toBeLessThan(1e-12);
});

test("a point in the plane can be dragged across its circle and around it with no jump", () => {
  for (const [hidden, aside] of cross([0, 0.5], [0, 0.003])) {
    const tilt = new Tilt(FIRST, [1, 0, hidden, 0, 0, 0, 0], eigenvalues);
    const across = range(1, -1.3, -0.001).map((x) => [x, (aside * (1 - x)) / 2]);
    const around = range(-0.5, 2 * Math.PI, 0.02).map((turn) => {
      const at = Math.max(turn, 0) + Math.atan2(aside * 1.15, -1.3);
      return [1.3 * Math.cos(at), 1.3 * Math.sin(at)];
    });
    let [last, largest] = [FIRST, 0];
    for (const place of [...across, ...around]) {
      const { plane } = tilt.to(place);
      [last, largest] = [plane, Math.max(largest, gap(plane.flat(), last.flat()))];
    }
    // At the circle, a step of 0.001 towards the centre is a tilt of √0.002 radians.
    expect(largest).toBeLessThan(0.05);
  }
});

test("a limited tilt takes small steps, and ends where a free one does", () => {
  const tilt = new Tilt(FIRST, economics, eigenvalues);
  let now = { plane: FIRST, arrived: false };
  while (!now.arrived) {
    const next = tilt.to([0.04, 0.04], 0.02);
    expect(gap(next.plane.flat(), now.plane.flat())).toBeLessThan(0.03);
    now = next;
  }
  const free = new Tilt(FIRST, economics, eigenvalues).to([0.04, 0.04]);
  expect(gap(now.plane.flat(), free.plane.flat())).toBeLessThan(1e-12);
});
