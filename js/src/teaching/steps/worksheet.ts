// The figures that ca_widgets/widgets/teaching/worksheet.py sends, and how to find one.

import { fixed } from "../../ui/words";
import type { CellLine, LineKind, MarginKind, Side, Worksheet } from "../../wire/messages";

export type InCell = { place: "cell"; kind: LineKind; row: number; column: number };
export type InMargin = { place: Side; kind: MarginKind; dim: number; index: number };
export type InCorner = { place: "corner"; kind: MarginKind; dim: number };
/** The address of one number. */
export type Figure = InCell | InMargin | InCorner;

export function inCell(kind: LineKind, row: number, column: number): InCell {
  return { place: "cell", kind, row, column };
}

export function inMargin(kind: MarginKind, place: Side, index: number, dim = 0): InMargin {
  return { place, kind, dim, index };
}

export function inCorner(kind: MarginKind, dim = 0): InCorner {
  return { place: "corner", kind, dim };
}

export const idOf = (figure: Figure): string => Object.values(figure).join(" ");

export function valueAt(sheet: Worksheet, figure: Figure): number {
  if (figure.place === "cell") {
    const [line] = sheet.lines.filter(({ kind }) => kind === figure.kind);
    return line.values[figure.row][figure.column];
  }
  const [margin] = sheet.margins.filter((m) => m.kind === figure.kind && m.dim === figure.dim);
  if (figure.place === "corner") return margin.corner?.[1] ?? Number.NaN;
  return margin[figure.place][figure.index];
}

export function textAt(sheet: Worksheet, figure: Figure, precision: number): string {
  const whole = sheet.whole && (figure.kind === "count" || figure.kind === "total");
  return fixed(valueAt(sheet, figure), whole ? 0 : precision);
}

/** The dimensions of the map: two, unless the table has only one. */
export const planeDims = (sheet: Worksheet): number[] => [1, 2].slice(0, sheet.singular.length);

/** By step, the earlier margins that it does not need, and has no room for. */
const PUT_AWAY: Record<number, MarginKind[]> = { 4: ["distance", "inertia"], 5: ["total"] };

/** The part of the worksheet that a step shows. It hides the lines that it does not need. */
export function atStep(sheet: Worksheet, step: number, allLines: boolean) {
  const needed = ({ steps }: CellLine) => (allLines ? steps[0] <= step : steps.includes(step));
  const putAway = (!allLines && PUT_AWAY[step]) || [];
  return {
    lines: sheet.lines.filter(needed),
    margins: sheet.margins.filter((each) => each.step <= step && !putAway.includes(each.kind)),
  };
}

export type Shown = ReturnType<typeof atStep>;
