// A survey's variables, as ca_widgets/widgets/variables.py sends them, and what can be asked of them.

export type Role = "active" | "supplementary" | "unused";

export interface LevelMessage {
  text: string;
  weight: number;
  passive: boolean;
  merged: boolean;
  /** Its position among the map's columns, if it is there. */
  point: number | null;
}

export interface VariableMessage {
  name: string;
  /** A long name without what it shares with the others. */
  short: string;
  /** The column's own name, if `name` is another, and the wording that its file gave it. */
  column: string | null;
  wording: string | null;
  role: Role | "weights";
  /** What it holds, if that is why it did not start active. */
  reason: string | null;
  numeric: boolean;
  ticks: boolean;
  edges: number[] | null;
  /** The first of its `level_count` levels. A number or an unused column has none. */
  levels: LevelMessage[];
  level_count: number;
}

export interface SurveyMessage {
  summary: string;
  variables: VariableMessage[];
  method: string;
  weighted: boolean;
  sampling: boolean;
  /** The two variables whose crosstab is on show, if one is. */
  pair: [number, number] | null;
}

/** A number of classes, the values at which classes start, or no cut. */
export type Classes = number | number[] | "number" | "categories";

/** Variables and levels go by position. ca_widgets/widgets/variable_requests.py carries them out. */
export type SurveyRequest =
  | { kind: "role"; variable: number; role: Role; onward?: boolean }
  | { kind: "passive"; variable: number; levels: number[]; passive: boolean }
  | { kind: "merge"; variable: number; levels: number[]; name: string }
  | { kind: "cut"; variable: number; classes: Classes }
  | { kind: "rename"; variable: number; name: string }
  | {
      kind: "weights";
      variable: number | "same" | null;
      weight_kind: "counts" | "sampling" | null;
    }
  | { kind: "method"; method: string }
  | { kind: "pair"; pair: [number, number] };
