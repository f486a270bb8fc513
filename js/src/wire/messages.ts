// What the kernel sends. ca_widgets/widgets/messages.py and scene.py write these shapes, and
// ca_widgets/present/description.py says what the map's rules, colourings and captions mean.

import type { FeaturesMessage } from "../features/groups/features";
import type { GroupingMessage } from "../state/groups";
import type { SurveyMessage } from "./survey";

export interface Packed {
  dtype: keyof typeof KINDS;
  shape: number[];
  /** A standalone page holds its buffers as base64. */
  data: DataView | string;
}

const KINDS = { float64: Float64Array, float32: Float32Array, int32: Int32Array, int8: Int8Array };

export type Numbers = Float64Array | Float32Array | Int32Array | Int8Array;

export function unpack({ dtype, data }: Packed): Numbers {
  const Kind = KINDS[dtype];
  if (typeof data === "string") return new Kind(bytesOf(data).buffer);
  // A buffer starts anywhere in its message, and a typed array must start on a whole element.
  const own = data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength);
  return new Kind(own as ArrayBuffer);
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The rows of a two-dimensional array. */
export function unpackRows(packed: Packed): Numbers[] {
  const [height, width] = packed.shape;
  const values = unpack(packed);
  return Array.from({ length: height }, (_, i) => values.subarray(i * width, (i + 1) * width));
}

export type Side = "rows" | "columns";
export const SIDES: readonly Side[] = ["rows", "columns"];
export const OTHER = { rows: "columns", columns: "rows" } as const;

export function bySide<T>(make: (side: Side) => T): Record<Side, T> {
  return { rows: make("rows"), columns: make("columns") };
}

export interface MapRules {
  crowd: number;
  dense: number;
  few: number;
  chief: number;
  most: number;
  in_full: number;
  in_full_survey: number;
  far: number;
  near: number;
  close: number;
  searched: number;
  pinned: number;
  outlying: number;
  paths: number;
  joined: number;
  groups: number;
  palest: number;
  unlabelled: number;
  largest: number;
}

export interface LegendEntry {
  text: string;
  colour: number;
  hollow: boolean;
  group?: number;
}

export interface ColouringMessage {
  legend: LegendEntry[];
  brief: LegendEntry[] | null;
  entries: Packed;
}

export interface ArrowsMessage {
  labels: string[];
  values: number[][];
  /** By scaling, the length of a correlation of 1. */
  factors: Record<string, number>;
}

export interface CovariancesMessage {
  points: Packed;
  values: Packed;
}

export interface VariablesMessage {
  owners: Packed;
  steps: Packed;
}

export interface SetMessage {
  name: string;
  legend: string;
  labels: string[];
  /** By point, those that the map writes otherwise. */
  short_labels: Record<string, string>;
  anonymous: boolean;
  of_records: boolean;
  /** So many points after the active ones are drawn only if selected. */
  withheld: number;
  /** By dimension and point; `null` if there are none, or too many to send. */
  test_values: Packed | null;
  variables: VariablesMessage | null;
  /** Why some points have no ellipse. */
  unsupported: string | null;
  active: number;
  /** So many points are active or passive. A group is compared with those. */
  whole: number;
  mass: Packed;
  /** Null if it is the mass. */
  weight: Packed | null;
  standard: Packed;
  scale: number[];
  squared_distance: Packed | null;
  /** Empty unless the other set has passive points. See `leftover` in analysis/revision.py. */
  leftover: Packed;
  /** Or the reason why there are none. */
  covariances: CovariancesMessage | string;
  palette: string[];
  /** Without groups. */
  colouring: ColouringMessage;
  /** By each variable of a survey, or each constraint that has categories. */
  groupings: GroupingMessage[];
  /** What describes its points, unless that is too large to send. */
  features: FeaturesMessage | null;
}

export interface SheetMessage {
  labels: Record<Side, string[]>;
  /** Which point each line of the table is; −1 if it was left out. */
  points: Record<Side, number[]>;
  values: Packed;
}

export interface SceneMessage {
  id: number;
  title: string;
  singular: number[];
  total_inertia: number;
  /** Whether each dimension has a share of its own. Those of a joint analysis are not nested. */
  has_shares: boolean;
  /** How many leading dimensions a test shows to be more than chance; `null` if none can. */
  beyond_chance: number | null;
  /** The figures that only this method has, as sentences. */
  findings: string[];
  /** By dimension, a caution if its inertia equals another's. */
  ties: string[][];
  immovable: string | null;
  sets: Record<Side, SetMessage>;
  arrows: ArrowsMessage | null;
  sheet: SheetMessage | string;
  can_supplement: boolean;
  survey: SurveyMessage | null;
  opened_as: "table" | "records" | "either" | null;
  /** For each scaling and set, the powers of the singular values and of the points' weights. */
  scalings: Record<string, Record<Side, [number, number]>>;
  /** How to read each scaling. */
  cautions: Record<string, string>;
  notes: string[];
  captions: Record<string, string>;
  option_captions: Record<string, string>;
  dimension_titles: string[];
  reading_order: Side[];
  rules: MapRules;
}

export interface CellsMessage {
  scene_id: number;
  rows: Packed;
  columns: Packed;
  share: Packed;
  /** Says which part of the table these are; `null` if they are all of it. */
  note: string | null;
}
