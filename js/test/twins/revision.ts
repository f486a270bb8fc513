// The browser's side of tests/widgets/test_random_revisions.py.

import { residuals } from "../../src/features/residuals/residuals";
import { Revision } from "../../src/state/revision";
import { readCells, readScene } from "../../src/state/scene";
import type { Plan } from "../../src/wire/messages";
import { bySide, type CellsMessage, type SceneMessage } from "../../src/wire/messages";

interface Case {
  scene: SceneMessage;
  cells: CellsMessage;
  plan: Plan;
  dims: number[];
}

export function answer({ plan, dims, ...sent }: Case) {
  const scene = readScene(sent.scene);
  const revision = Revision.of(scene).replay(plan);
  const cells = readCells(sent.cells, scene);
  return {
    collapsed: revision.collapsed,
    principal: bySide((side) =>
      scene.singular.map((value, k) => [...revision.standard(side, k + 1)].map((at) => at * value)),
    ),
    inertias: revision.inertias(),
    explained: revision.explained(dims),
    cells: bySide((side) => [...cells[side]]),
    residuals: [...residuals(revision, cells, dims)],
  };
}
