import type { GroupingMessage, KeptGroup, Supposed } from "../wire/messages";
import {
  bySide,
  type CellsMessage,
  type ColouringMessage,
  type Numbers,
  type SceneMessage,
  type SetMessage,
  type Side,
  unpack,
  unpackRows,
} from "../wire/messages";

type AsSent =
  | "name"
  | "legend"
  | "labels"
  | "short_labels"
  | "cut_labels"
  | "greys"
  | "anonymous"
  | "active"
  | "whole"
  | "palette"
  | "of_records"
  | "withheld"
  | "features"
  | "unsupported";

/** One set's points: the active ones, then the supplementary ones. */
export interface MapSet extends Pick<SetMessage, AsSent> {
  side: Side;
  count: number;
  /** Whether it has too many points for each to be an element of the page. */
  large: boolean;
  /** Whether its active points are the pale ground behind a survey's categories. */
  individuals: boolean;
  /** By dimension and point. */
  testValues: Numbers[] | null;
  /** For categories: each one's variable, and its step among ordered levels, or else −1. */
  variables: { owners: Numbers; steps: Numbers; names: string[] } | null;
  mass: Numbers;
  weight: Numbers;
  /** Standard coordinates by dimension, with the trivial one at 0. */
  base: Numbers[];
  /** The same for sites as weighted averages of their species, in a canonical analysis. */
  averages?: Numbers[];
  /** Those after the active ones are the ends of arrows between waves: small, and not labelled. */
  ofWaves?: boolean;
  /** Turns standard into principal coordinates, with 1 for the trivial dimension. */
  scale: number[];
  squaredDistance: Numbers | null;
  leftover: Numbers | null;
  /** By point, the K × K sampling covariance of its principal coordinates. */
  covariances: Map<number, Numbers>;
  whyNoEllipses: string | null;
  colouring: Colouring;
  colouring_by_role: Colouring | null;
  groupings: Grouping[];
}

export interface Colouring extends Omit<ColouringMessage, "entries"> {
  entries: Numbers;
}

const readColouring = (message: ColouringMessage): Colouring => ({
  ...message,
  entries: unpack(message.entries),
});

export interface Grouping extends Omit<GroupingMessage, "codes"> {
  codes: Numbers;
  /** The groups themselves, if they are kept ones, which may overlap. */
  kept?: KeptGroup[];
}

export const readGrouping = (message: GroupingMessage): Grouping => ({
  ...message,
  codes: unpack(message.codes),
});

export interface Point {
  set: MapSet;
  index: number;
}

export interface Scene extends Omit<SceneMessage, "sets"> {
  sets: Record<Side, MapSet>;
  /** If this is the map of supposed counts, what was supposed. */
  supposed?: Supposed;
  /** For a small table, each point's supposed line, before any weight. */
  counts?: Record<Side, Float64Array[]>;
  /** Whether the supposed points alone have moved, and the kernel has yet to analyse the table. */
  unsolved?: boolean;
}

/** Some of the table's cells, or all, each as its share of the total. */
export interface Cells {
  rows: Numbers;
  columns: Numbers;
  share: Numbers;
  /** The product of its two masses, and of its two weights. */
  expected: Float64Array;
  weight: Float64Array;
  note: string | null;
}

export function readScene(message: SceneMessage): Scene {
  return {
    ...message,
    sets: bySide((side) => readSet(side, message)),
  };
}

export function readCells(message: CellsMessage, { sets }: Scene): Cells {
  const [rows, columns, share] = [message.rows, message.columns, message.share].map(unpack);
  const products = (of: "mass" | "weight") =>
    new Float64Array(rows).map((row, n) => sets.rows[of][row] * sets.columns[of][columns[n]]);
  const [expected, weight] = [products("mass"), products("weight")];
  return { rows, columns, share, expected, weight, note: message.note };
}

function readSet(side: Side, { sets, rules, links }: SceneMessage): MapSet {
  const message = sets[side];
  const { labels, covariances, variables } = message;
  const mass = unpack(message.mass);
  const ones = new Float64Array(labels.length).fill(1);
  const byPoint = new Map<number, Numbers>();
  if (typeof covariances !== "string") {
    const points = unpack(covariances.points);
    for (const [i, values] of unpackRows(covariances.values).entries()) {
      byPoint.set(points[i], values);
    }
  }
  return {
    ...message,
    side,
    count: labels.length,
    large: labels.length > rules.crowd,
    individuals: message.of_records && side === "rows",
    testValues: message.test_values && unpackRows(message.test_values),
    variables: variables && {
      names: variables.names,
      owners: unpack(variables.owners),
      steps: unpack(variables.steps),
    },
    mass,
    weight: message.weight ? unpack(message.weight) : mass,
    base: [ones, ...unpackRows(message.standard)],
    averages: side === "rows" && links.averages ? [ones, ...unpackRows(links.averages)] : undefined,
    ofWaves: side === "rows" && links.steps.length > 0,
    scale: [1, ...message.scale],
    squaredDistance: message.squared_distance && unpack(message.squared_distance),
    leftover: message.leftover.shape[0] ? unpack(message.leftover) : null,
    covariances: byPoint,
    whyNoEllipses: typeof covariances === "string" ? covariances : null,
    colouring: readColouring(message.colouring),
    colouring_by_role: message.colouring_by_role && readColouring(message.colouring_by_role),
    groupings: message.groupings.map(readGrouping),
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
