import { expect, test } from "vitest";
import { cutsIn } from "../../src/features/survey/cuts";

test.each([
  ["25, 45", [25, 45]],
  ["25,45", [25, 45]],
  ["25 45.5", [25, 45.5]],
  ["25,5; 40,5", [25.5, 40.5]],
  ["25,5;40,5", [25.5, 40.5]],
  ["25,5 40,5", [25.5, 40.5]],
  ["25,5, 40,5", [25.5, 40.5]],
  ["25,5", [25.5]],
  ["0,5", [0.5]],
  ["2,5;", [2.5]],
  ["−1,5; 2", [-1.5, 2]],
  ["1,000; 2,500", [Number.NaN, Number.NaN]],
  ["25,5,40,5", [Number.NaN]],
  ["", []],
])("the cuts typed as %j are %j", (text, cuts) => {
  expect(cutsIn(text)).toEqual(cuts);
});
