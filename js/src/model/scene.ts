import {
  bySide,
  type CellsMessage,
  type Numbers,
  type SceneMessage,
  type SetMessage,
  type Side,
  unpack,
  unpackRows,
} from "./messages";

/** One set's points: the active ones, then the supplementary ones. */
export interface PointSet {
  side: Side;
  /** In the plural, such as "individuals". */
  name: string;
  legend: string;
  labels: string[];
  active: number;
  count: number;
  mass: Numbers;
  weight: Numbers;
  /** Standard coordinates by dimension, with the trivial one at 0. */
  base: Numbers[];
  /** Turns standard into principal coordinates, with 1 for the trivial dimension. */
  scale: number[];
  squaredDistance: Numbers | null;
  /** The supplementary points' profiles over the other set, as compressed rows. */
  profiles: { starts: Numbers; points: Numbers; shares: Numbers } | null;
  /** By point, the K × K sampling covariance of its principal coordinates. */
  covariances: Map<number, Numbers>;
  whyNoEllipses: string | null;
  groups: { name: string; levels: string[]; codes: Numbers }[];
}

export interface Point {
  set: PointSet;
  index: number;
}

export interface Scene extends Omit<SceneMessage, "sets"> {
  sets: Record<Side, PointSet>;
}

/** Some of the table's cells, or all, each as its share of the total. */
export interface Cells {
  rows: Numbers;
  columns: Numbers;
  share: Numbers;
  note: string | null;
}

export function readScene(message: SceneMessage): Scene {
  return { ...message, sets: bySide((side) => readSet(side, message.sets[side])) };
}

export function readCells({ rows, columns, share, note }: CellsMessage): Cells {
  return { rows: unpack(rows), columns: unpack(columns), share: unpack(share), note };
}

function readSet(side: Side, message: SetMessage): PointSet {
  const { name, legend, labels, active, profiles, covariances } = message;
  const byPoint = new Map<number, Numbers>();
  if (typeof covariances !== "string") {
    const points = unpack(covariances.points);
    for (const [i, values] of unpackRows(covariances.values).entries()) {
      byPoint.set(points[i], values);
    }
  }
  return {
    side,
    name,
    legend,
    labels,
    active,
    count: labels.length,
    mass: unpack(message.mass),
    weight: unpack(message.weight),
    base: [new Float64Array(labels.length).fill(1), ...unpackRows(message.standard)],
    scale: [1, ...message.scale],
    squaredDistance: message.squared_distance && unpack(message.squared_distance),
    profiles: profiles && {
      starts: unpack(profiles.starts),
      points: unpack(profiles.points),
      shares: unpack(profiles.shares),
    },
    covariances: byPoint,
    whyNoEllipses: typeof covariances === "string" ? covariances : null,
    groups: message.groups.map((group) => ({ ...group, codes: unpack(group.codes) })),
  };
}

/** The accessible name, such as "Row Physics". */
export function nameOf({ set, index }: Point): string {
  return `${set.side === "rows" ? "Row" : "Column"} ${set.labels[index]}`;
}

export function keyOf({ set, index }: Point): string {
  return `${set.side} ${index}`;
}

export function samePoint(a: Point | null | undefined, b: Point | null | undefined): boolean {
  return !!a && !!b && a.set === b.set && a.index === b.index;
}
