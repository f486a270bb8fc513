// Scenes built from R's figures and the shipped tables, with no Python in between.

import { readFileSync } from "node:fs";
import type { Snapshot } from "../src/state/store";
import type { View } from "../src/wire/messages";
import { bySide, type CellsMessage, type Packed, type SceneMessage } from "../src/wire/messages";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

export const reference = (name: string) => JSON.parse(read(`tests/reference/${name}.json`));

/** At an odd offset into its buffer, as in a kernel's message. */
export function pack(values: number[], shape = [values.length]): Packed {
  const data = new DataView(new ArrayBuffer(8 * values.length + 3), 3);
  for (const [i, value] of values.entries()) data.setFloat64(8 * i, value, true);
  return { dtype: "float64", shape, data };
}

export function table(name: string) {
  const [head, ...lines] = read(`ca_widgets/datasets/${name}.csv`)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const labels = { rows: lines.map((line) => line[0]), columns: head.slice(1) };
  return { labels, counts: lines.map((line) => line.slice(1).map(Number)) };
}

/** With R's axes turned the way of `facing`, if that gives the rows' coordinates. */
export function sceneOf(name: string, kept: number, facing?: number[][]): SceneMessage {
  const figures = reference("ca")[name];
  const eigenvalues: number[] = figures.eigenvalues;
  const singular = eigenvalues.slice(0, kept).map(Math.sqrt);
  const standardOf = (side: string) =>
    Object.values<number[]>(figures[side].principal).map((row) =>
      singular.map((value, k) => row[k] / value),
    );
  const signs = singular.map((_, k) =>
    facing
      ? Math.sign(facing.reduce((sum, row, i) => sum + row[k] * standardOf("rows")[i][k], 0))
      : 1,
  );
  const sets = bySide((side) => {
    const mass: number[] = figures[side].mass;
    const standard = standardOf(side);
    return {
      name: side,
      legend: side,
      labels: table(name).labels[side],
      active: mass.length,
      whole: mass.length,
      mass: pack(mass),
      weight: pack(mass),
      standard: pack(
        signs.flatMap((sign, k) => standard.map((row) => sign * row[k])),
        [kept, mass.length],
      ),
      scale: singular,
      squared_distance: null,
      leftover: pack([]),
      covariances: "None were asked for.",
      short_labels: {},
      cut_labels: {},
      greys: [],
      colouring_by_role: null,
      anonymous: false,
      of_records: false,
      withheld: 0,
      test_values: null,
      variables: null,
      unsupported: null,
      palette: [],
      colouring: { legend: [], brief: null, entries: pack([]) },
      groupings: [],
      features: null,
    };
  });
  return {
    id: 1,
    title: name,
    singular,
    total_inertia: eigenvalues.reduce((sum, value) => sum + value),
    has_shares: true,
    findings: [],
    ties: singular.map(() => []),
    immovable: null,
    sets,
    arrows: null,
    links: { steps: [], steps_note: null, levels: [], factors: [], averages: null },
    sheet: "None was asked for.",
    survey: null,
    decisions: [],
    opened_as: null,
    can_supplement: false,
    scalings: { symmetric: { rows: [1, 0], columns: [1, 0] } },
    cautions: {},
    notes: [],
    captions: {},
    option_captions: {},
    dimension_titles: singular.map((_, k) => `Dimension ${k + 1}`),
    reading_order: ["rows", "columns"],
    rules: reference("visibility").rules,
    figures: {} as SceneMessage["figures"],
  };
}

export function cellsOf(name: string): CellsMessage {
  const { counts } = table(name);
  const total = counts.flat().reduce((sum, count) => sum + count);
  return {
    scene_id: 1,
    rows: pack(counts.flatMap((line, i) => line.map(() => i))),
    columns: pack(counts.flatMap((line) => line.map((_, j) => j))),
    share: pack(counts.flat().map((count) => count / total)),
    note: null,
  };
}

export function snapshotOf(scene: SceneMessage, changes: Partial<View> = {}): Snapshot {
  const view = {
    revision: { weighted: false, gestures: [] },
    supposed: { points: [], axes: [] },
    drag: "revise",
    axis_names: {},
    panes: [],
    dims: [1, 2],
    scaling: "symmetric",
    flip: [],
    plane: null,
    hide: null,
    magnify: {},
    label_offsets: {},
    selection: { rows: [], columns: [] },
    ...changes,
  };
  const state = {
    scene_id: scene.id,
    view: view as View,
    history: { steps: [1], at: 0, fields: ["revision", "supposed", "label_offsets"] },
    receipts: {},
    datasets: null,
    warnings: [],
  };
  return { scene, cells: null, state };
}
