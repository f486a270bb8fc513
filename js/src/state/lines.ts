// The counts behind the points. ca_widgets/widgets/lines.py chooses which to send.

import type { LinesMessage } from "../wire/messages";
import { bySide, unpack } from "../wire/messages";
import type { MapSet, Point, Scene } from "./scene";

/** One point's counts, over the active and the passive points of a set. */
export interface Line {
  point: Point;
  over: MapSet;
  /** What the points of `over` are called. */
  plural: string;
  counts: Float64Array;
  total: number;
  /** The weight of one observation, if it differs from line to line. */
  unit?: number;
}

/** A long line takes time to read and to solve for, so the last few are kept. */
const KEPT = 4;

export class Lines {
  /** For a survey, the number of active variables; otherwise 0. */
  readonly questions: number;
  /** The weight of one observation, or the reason why there are no implied counts. */
  readonly unit: number | string;
  readonly #arrays;
  #recent: Line[];

  constructor(
    private readonly scene: Scene,
    readonly message: LinesMessage,
    before?: Lines | null,
  ) {
    this.questions = message.questions;
    this.unit = message.unit;
    this.#arrays = bySide((side) => {
      const { points, totals, starts, cells, counts } = message.sets[side];
      return [points, totals, starts, cells, counts].map(unpack);
    });
    this.#recent = before?.scene === scene ? before.#recent : [];
  }

  /** `null` if the kernel has not sent it. */
  of(point: Point): Line | null {
    const { set, index } = point;
    const known = this.#recent.find((line) => line.point.set === set && line.point.index === index);
    const line = known ?? this.#read(point);
    if (line) this.#recent = [line, ...this.#recent.filter((each) => each !== line)].slice(0, KEPT);
    return line;
  }

  #read(point: Point): Line | null {
    const { over, width, plural, units } = this.message.sets[point.set.side];
    const [points, totals, starts, cells, filled] = this.#arrays[point.set.side];
    const n = points.indexOf(point.index);
    if (n < 0) return null;
    const counts = new Float64Array(width);
    for (let k = starts[n]; k < starts[n + 1]; k++) counts[cells[k]] = filled[k];
    const unit = units && unpack(units)[point.index];
    return { point, over: this.scene.sets[over], plural, counts, total: totals[n], unit };
  }
}

/** Where a profile wholly in each cell lies. A set with passive points is not centred by itself. */
export function verticesOf({ over, counts }: Line, dim: number): Float64Array {
  const { base, mass, active } = over;
  const vertices = new Float64Array(counts.length);
  let mean = 0;
  for (let j = 0; j < active; j++) mean += mass[j] * base[dim][j];
  for (let j = 0; j < vertices.length; j++) vertices[j] = (j < active ? base[dim][j] : 0) - mean;
  return vertices;
}

export function whyNoLine(live: boolean, { message }: Lines): string {
  const most = message.most_filled.toLocaleString("en");
  return live
    ? "Waiting for this point’s counts from the kernel…"
    : `This page lacks that point’s counts: past ${most} filled cells, they come from a running kernel.`;
}
