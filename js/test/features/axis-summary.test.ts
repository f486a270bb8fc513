import { expect, test } from "vitest";
import { axisSummary } from "../../src/features/profile/axis-summary";
import { readScene } from "../../src/state/scene";
import { sceneOf } from "../fixtures";

test("the summary of the smokers' first axis has R's figures, with the signs of the map", () => {
  const scene = readScene(sceneOf("smoking", 3));
  const seniorsSide = Math.sign(scene.sets.rows.base[1][2]);
  expect(axisSummary(scene, 1, -seniorsSide)).toEqual([
    ["Set", "Side", "Point", "Coordinate", "Contribution (%)"],
    ["rows", "negative", "Senior employees", "−0.381", "51.2"],
    ["rows", "positive", "Junior employees", "0.233", "33.1"],
    ["columns", "negative", "None", "−0.393", "65.4"],
  ]);
});
