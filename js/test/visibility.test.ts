import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { bySide, type Side } from "../src/model/messages";
import { readScene } from "../src/model/scene";
import { NOTHING, type Options, type View } from "../src/model/view";
import { labelledPoints, pinnedPoints, rankingOf } from "../src/model/visibility";
import { pack, reference, sceneOf } from "./fixtures";

interface Case {
  view?: Partial<View>;
  frame?: number[];
  anonymous?: boolean;
  moved?: number[];
  drawn: Record<Side, number[]>;
  labelled: Record<Side, number[]>;
}

const { rules, sets, cases } = reference("visibility");
const sorted = (points: Iterable<number>) => [...new Set(points)].sort((a, b) => a - b);

function sceneFor({ anonymous = false }: Case) {
  const scene = sceneOf("smoking", 2);
  const own = bySide((side) => {
    const { active, mass, x, y, squared_distance } = sets[side];
    return {
      ...scene.sets[side],
      labels: mass.map(String),
      active,
      anonymous: anonymous && side === "rows",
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
    ...{ dims: [1, 2], min_cos2: {}, min_contribution: {}, label_offsets: {}, ...view },
    selection: { ...NOTHING, ...view?.selection },
    revision: { moves: moved.map((point) => ({ side: "rows", point })) },
  };
  const signals = Object.entries(all).map(([name, value]) => [name, signal(value)]);
  return Object.fromEntries(signals);
}

test.each(Object.entries<Case>(cases))("%s", (_, known) => {
  const [scene, view] = [sceneFor(known), optionsFor(known)];
  const [left, right, bottom, top] = known.frame ?? [-9, 9, -9, 9];
  const all = (Object.keys(known.drawn) as Side[]).map((side) => {
    const set = scene.sets[side];
    const [, x, y] = set.base;
    const ranking = rankingOf(set, view, rules);
    const passing = [...ranking.passes.keys()].filter((i) => ranking.passes[i]);
    const pinned = pinnedPoints(set, ranking, view, rules);
    expect(sorted([...passing, ...pinned])).toEqual(known.drawn[side]);
    const seen = passing.filter(
      (i) => x[i] >= left && x[i] <= right && y[i] >= bottom && y[i] <= top,
    );
    return { set, priority: ranking.priority, seen, pinned };
  });
  expect(labelledPoints(all, view.dims.value, rules).map(sorted)).toEqual(
    Object.values(known.labelled),
  );
});
