// The browser's half of what tests/present/test_placement.py holds Python to.

import { expect, test } from "vitest";
import { labelBox, overlap } from "../src/draw/labels";
import { findSpots } from "../src/draw/placement";
import { labelForms } from "../src/draw/wrapping";
import { spreadsOf } from "../src/map/outlines";
import { reference } from "./fixtures";
import { answer, type Case } from "./twins/placement";

const known = reference("drawing");
const near = (values: number[], digits = 6) => values.map((each) => expect.closeTo(each, digits));

test.each(Object.entries<Case & { spots: (number[] | null)[] }>(known.placement))(
  "%s",
  (_, given) => {
    expect(answer(given)).toEqual(given.spots.map((spot) => spot && near(spot)));
  },
);

test.each<[string, string | null, string[]]>(known.wrapping)(
  "the forms of %s",
  (text, cut, forms) => {
    expect(labelForms(text, cut)).toEqual(forms);
  },
);

test("the worked outlines", () => {
  const { x, y, mass, codes, means, hulls, variances } = known.outlines;
  const spreads = (outlines: "hulls" | "ellipses") =>
    spreadsOf({ x, y }, { mass, active: x.length }, { codes, levels: ["a", "b"] }, outlines);
  expect(spreads("hulls").map((mean) => [mean.x, mean.y])).toEqual(means);
  const inOrder = (corners: number[][]) => corners.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  expect(spreads("hulls").map(({ edge }) => inOrder(edge))).toEqual(hulls);
  for (const [n, { edge }] of spreads("ellipses").entries()) {
    const reach = [0, 1].map((k) => Math.max(...edge.map((place) => place[k])) - means[n][k]);
    const deviations: number[] = variances[n].map(Math.sqrt);
    expect(reach).toEqual(
      near(
        deviations.map((each) => 2 * each),
        2,
      ),
    );
  }
});

test("labels of points on one spot are placed apart, or left out", () => {
  const mark = { x: 100, y: 100, radius: 4, width: 50 };
  const anchors = Array.from({ length: 60 }, () => ({ ...mark, sizes: [mark] }));
  const spots = findSpots(anchors, { size: { width: 200, height: 200 } });
  const boxes = spots.flatMap((spot) => (spot ? [labelBox(mark, spot.offset)] : []));
  expect(boxes.length).toBeGreaterThan(12);
  expect(spots.at(-1)).toBeNull();
  for (const [n, box] of boxes.entries()) {
    expect(Math.min(box.left, box.top, 200 - box.right, 200 - box.bottom)).toBeGreaterThanOrEqual(
      0,
    );
    expect(boxes.slice(0, n).filter((other) => overlap(box, other))).toEqual([]);
  }
});
