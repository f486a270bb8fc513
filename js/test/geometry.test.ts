import { expect, test } from "vitest";
import { Frame } from "../src/math/frame";
import { lassoOf } from "../src/math/lasso";
import { rotation, turned } from "../src/math/rotation";
import { largest } from "../src/state/measures";

test("a frame gives one unit the same length on both axes", () => {
  const frame = Frame.around({ width: 400, height: 100 }, [-1, 1, -1, 1]);
  expect([frame.x(1) - frame.x(0), frame.y(0) - frame.y(1)]).toEqual([50, 50]);
});

test("magnifying leaves the pixel under the pointer where it is", () => {
  const frame = Frame.around({ width: 400, height: 300 }, [-1, 2, 0, 1]);
  const closer = frame.magnified(3, 70, 40);
  expect(closer.valueX(70)).toBeCloseTo(frame.valueX(70), 12);
  expect(closer.valueY(40)).toBeCloseTo(frame.valueY(40), 12);
  expect(closer.unit).toBe(3 * frame.unit);
});

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

test("yaw, pitch and roll each turn their own plane, by the angle and in their own sense", () => {
  const [cos, sin] = [Math.sqrt(3) / 2, 1 / 2];
  expect(rotation([30, 0, 0]).flat()).toEqual(near([cos, 0, sin, 0, 1, 0, -sin, 0, cos]));
  expect(rotation([0, 30, 0]).flat()).toEqual(near([1, 0, 0, 0, cos, -sin, 0, sin, cos]));
  expect(rotation([0, 0, 30]).flat()).toEqual(near([cos, -sin, 0, sin, cos, 0, 0, 0, 1]));
});

test("a further turn is about the screen's axes, wherever the points have been turned to", () => {
  expect(turned([30, 20, 10], [0, 0, 25])).toEqual(near([30, 20, 35]));
  expect(turned([30, 20, 0], [0, 25, 0])).toEqual(near([30, 45, 0]));
  // After a quarter roll, a yaw of the screen is a pitch of the points.
  expect(turned([0, 0, 90], [25, 0, 0])).toEqual(near([0, 25, 90]));
});

test("the largest values are those that a full sort finds", () => {
  const values = Array.from({ length: 1000 }, (_, i) => Math.sin(i * i));
  const sorted = [...values.keys()].filter((i) => i % 3).sort((a, b) => values[b] - values[a]);
  expect(largest(values, 7, (i) => i % 3 > 0)).toEqual(sorted.slice(0, 7));
});

test("a lasso holds what lies in its loop, be it concave or drawn round twice", () => {
  const corners = [0, 0, 30.5, 0, 30.5, 30, 20, 30, 20, 10.25, 10, 10.25, 10, 30, 0, 30];
  const loop = corners.flatMap((x, n) => (n % 2 ? [] : { x, y: corners[n + 1] }));
  for (const holds of [loop, [...loop].reverse(), [...loop, ...loop]].map(lassoOf)) {
    expect([holds(5, 25), holds(25, 25), holds(15, 10.2), holds(30.4, 1)]).not.toContain(false);
    expect([holds(15, 25), holds(15, 10.3), holds(30.6, 1), holds(5, -1)]).not.toContain(true);
  }
});
