// A column's axis on the map, along which the rows' observed over expected counts are read.

import { computed, signal } from "@preact/signals";
import { drawnAxis, planeOf } from "../state/axes";
import { isTilted, termsOf, turned } from "../state/plane";
import type { Point } from "../state/scene";
import type { Session } from "../state/session";
import { onlyPoint } from "../state/view";

/** In radians. */
const LEAST_VISIBLE_ANGLE = 0.01;

export interface Calibration {
  column: Point;
  /** The map's value at the origin, and its rise for one unit along each of the map's axes. */
  intercept: number;
  slopes: number[];
  /** Whether the column's own point is drawn visibly off the axis. */
  missesPoint: boolean;
  /** The map's value for a row. */
  fitted(row: number): number;
}

export class ColumnAxis {
  /** Whether the user wants it drawn. */
  readonly wanted = signal(true);
  readonly calibration = computed(() => calibrationOf(this.session));
  readonly drawn = computed(() => (this.wanted.value ? this.calibration.value : null));

  constructor(private readonly session: Session) {}
}

/** Of the selected column, if the map on show has such an axis. */
function calibrationOf(session: Session): Calibration | null {
  const { scene, view, shared } = session;
  const column = onlyPoint(scene, shared.view.selection.value);
  const isTable = shared.lines.value?.questions === 0;
  if (column?.set.side !== "columns" || !isTable || scene.immovable) return null;
  const revision = session.revision.value;
  if (revision.scene.supposed) return null;
  // Once the rows have been solved again, each has an intercept of its own, and no one axis serves.
  if (view.hide.value === "rows" || revision.plan.gestures.some(({ side }) => side === "columns")) {
    return null;
  }
  if (isTilted(session.plane.value)) return null;
  const plane = planeOf(view);
  const axes = plane.map((dim) => drawnAxis(revision, view, scene.sets.rows, dim));
  if (axes[0].weight) return null;
  const [intercept, ...place] = [0, ...plane].map((dim) =>
    revision.principal("columns", column.index, dim),
  );
  const slopeOn = (dim: number) => place[plane.indexOf(dim)] / axes[plane.indexOf(dim)].factor;
  const terms = termsOf(view, session.plane.value);
  const slopes = turned(terms, slopeOn);
  const drawnOn = (dim: number) => {
    const axis = drawnAxis(revision, view, scene.sets.columns, dim);
    return axis.factor * axis.values[column.index];
  };
  const [[x, y = 0], [across, up = 0]] = [turned(terms, drawnOn), slopes];
  const sine = (x * up - y * across) / Math.hypot(x, y) / Math.hypot(across, up);
  return {
    column,
    intercept,
    slopes,
    missesPoint: Math.abs(sine) > LEAST_VISIBLE_ANGLE,
    fitted: (row) => place.reduce((sum, at, k) => sum + at * axes[k].values[row], intercept),
  };
}
