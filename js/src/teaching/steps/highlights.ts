// Which cells to light up for a figure, and in which tone.

import type { Worksheet } from "../../wire/messages";
import { figuresIn } from "./expression";
import { formulaOf } from "./formulas";
import { type Figure, idOf, inCell, type Shown } from "./worksheet";

/** For each source of a figure, a tone from 1 to 3. Sources of the same kind share a tone. */
export function tonesOf(sheet: Worksheet, figure: Figure): Map<string, number> {
  const sources = figuresIn(formulaOf(sheet, figure).numbers);
  const partOf = ({ place, kind }: Figure) => `${place} ${kind}`;
  const parts = [...new Set(sources.map(partOf))];
  return new Map(sources.map((each) => [idOf(each), parts.indexOf(partOf(each)) + 1]));
}

/** Like `tonesOf`, but a source whose line is hidden highlights the count of its cell instead. */
export function highlightedCells(
  sheet: Worksheet,
  shown: Shown,
  figure: Figure,
): Map<string, number> {
  const tones = tonesOf(sheet, figure);
  for (const source of figuresIn(formulaOf(sheet, figure).numbers)) {
    if (source.place !== "cell" || shown.lines.some(({ kind }) => kind === source.kind)) continue;
    tones.set(idOf(inCell("count", source.row, source.column)), tones.get(idOf(source)) ?? 1);
  }
  return tones;
}
