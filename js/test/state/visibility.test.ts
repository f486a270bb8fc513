import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { readScene } from "../../src/state/scene";
import { NOTHING, type Options } from "../../src/state/view";
import { labelRequests, pinnedPoints, rankingOf } from "../../src/state/visibility";
import type { View } from "../../src/wire/messages";
import { bySide, type MapRules, type Side } from "../../src/wire/messages";
import { pack, reference, sceneOf } from "../fixtures";

interface Case {
  view?: Partial<View>;
  frame?: number[];
  rules?: Partial<MapRules>;
  survey?: boolean;
  anonymous?: boolean;
  passive?: number;
  moved?: number[];
  drawn: Record<Side, number[]>;
  /** By reach, in order. */
  labelled: Record<string, string>;
}

const { rules: usual, sets, cases } = reference("visibility");
const sorted = (points: Iterable<number>) => [...new Set(points)].sort((a, b) => a - b);

function sceneFor({ anonymous = false, survey = false, passive = 0 }: Case) {
  const scene = sceneOf("smoking", 2);
  const own = bySide((side) => {
    const { active, mass, x, y, squared_distance, test_values } = sets[side];
    return {
      ...scene.sets[side],
      labels: mass.map(String),
      active,
      anonymous: anonymous && side === "rows",
      of_records: survey,
      withheld: survey && side === "columns" ? passive : 0,
      test_values: pack(
        test_values.flatMap((others: number[]) => [...Array(active).fill(0), ...others]),
        [2, x.length],
      ),
      mass: pack(mass),
      weight: pack(mass),
      standard: pack([...x, ...y], [2, x.length]),
      scale: [1, 1],
      squared_distance: pack(squared_distance),
    };
  });
  return readScene({ ...scene, sets: own });
}

function optionsFor({ view, moved = [] }: Case): Options {
  const all = {
    ...{
      dims: [1, 2],
      plane: null,
      supposed: { points: [] },
      min_cos2: {},
      min_contribution: {},
      label_offsets: {},
      ...view,
    },
    selection: { ...NOTHING, ...view?.selection },
    revision: { gestures: [{ side: "rows", points: moved }] },
  };
  const signals = Object.entries(all).map(([name, value]) => [name, signal(value)]);
  return Object.fromEntries(signals);
}

test.each(Object.entries<Case>(cases))("%s", (_, known) => {
  const [scene, view] = [sceneFor(known), optionsFor(known)];
  const rules = { ...usual, ...known.rules };
  const plane = view.dims.value;
  const [left, right, bottom, top] = known.frame ?? [-9, 9, -9, 9];
  const all = (Object.keys(known.drawn) as Side[]).map((side) => {
    const set = scene.sets[side];
    const [, x, y] = set.base;
    const ranking = rankingOf(set, view);
    const passing = [...ranking.passes.keys()].filter((i) => ranking.passes[i]);
    const pinned = pinnedPoints(set, ranking, view, rules);
    expect(sorted([...passing, ...pinned])).toEqual(known.drawn[side]);
    const seen = passing.filter(
      (i) => x[i] >= left && x[i] <= right && y[i] >= bottom && y[i] <= top,
    );
    return { set, priority: ranking.priority, x: set.base[plane[0]], y, seen, pinned };
  });
  const requests = labelRequests(all, plane, rules);
  expect(requests.map(({ set, index, reach }) => [set.side[0] + index, reach])).toEqual(
    Object.entries(known.labelled).flatMap(([reach, names]) =>
      names.split(" ").map((name) => [name, rules[reach]]),
    ),
  );
});

test("without test values, a light point far out ranks below a heavy one nearer in", () => {
  const set = {
    ...sceneFor(cases[Object.keys(cases)[0]]).sets.rows,
    ...{ active: 0, count: 2, testValues: null, scale: [1, 2, 1] },
    mass: Float64Array.of(0.125, 1),
    base: [Float64Array.of(1, 1), Float64Array.of(2, 1), Float64Array.of(4, 1)],
  };
  expect([...rankingOf(set, optionsFor({} as Case)).priority]).toEqual([4, 5]);
});
