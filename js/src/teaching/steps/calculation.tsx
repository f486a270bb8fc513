// Steps 1 to 5: the table, with the formula of the figure that is pointed at.

import { greatest, rollups } from "d3-array";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Worksheet } from "../../wire/messages";
import { FIRST_FIGURES } from "./explanation";
import { asPlainText } from "./expression";
import { formulaOf } from "./formulas";
import { figuresOf, gridOf } from "./grid";
import { GrowingTable } from "./table";
import { TypesetFormula } from "./typeset";
import { atStep, type Figure, idOf, inCorner, textAt } from "./worksheet";

/** A table with up to this many columns of figures leaves room for the formula beside it. */
const MOST_BESIDE = 8;

interface Props {
  sheet: Worksheet;
  step: number;
  precision: number;
  allLines: boolean;
  explanation: ComponentChildren;
}

function formulaLength(sheet: Worksheet, figure: Figure): number {
  const { name, meaning, numbers } = formulaOf(sheet, figure);
  return (name + meaning + asPlainText(numbers, (source) => textAt(sheet, source, 1))).length;
}

export function CalculationStep({ sheet, step, precision, allLines, explanation }: Props) {
  const [picked, pick] = useState<Figure | null>(null);
  const [pointed, point] = useState<Figure | null>(null);
  const shown = atStep(sheet, step, allLines);
  const grid = gridOf(sheet, shown);
  const figures = figuresOf(grid);
  const ifShown = (figure: Figure | null) =>
    figure && figures.find((each) => idOf(each) === idOf(figure));
  const chosen = ifShown(picked) ?? ifShown(FIRST_FIGURES[step - 1]) ?? inCorner("inertia");
  const explained = ifShown(pointed) ?? chosen;

  // Hidden copies of the longest formula of each kind give the box its height. If the height
  // followed the formula on show, the table would shift under the pointer.
  const spacers = useMemo(() => {
    const longest = (alike: Figure[]) =>
      greatest(alike, (each) => formulaLength(sheet, each)) ?? alike[0];
    return rollups(figures, longest, ({ place, kind }) => `${place} ${kind}`).map(
      ([key, figure]) => (
        <div key={key} class="caw-room" aria-hidden="true">
          <TypesetFormula sheet={sheet} figure={figure} precision={precision} />
        </div>
      ),
    );
  }, [sheet, precision, allLines]);

  return (
    <div class="caw-calculation" data-narrow={grid[0].length <= MOST_BESIDE || undefined}>
      <div class="caw-account">
        {explanation}
        <div class="caw-working">
          {spacers}
          <section aria-label="Formula" aria-live="polite">
            <TypesetFormula sheet={sheet} figure={explained} precision={precision} />
          </section>
        </div>
      </div>
      <GrowingTable
        {...{ sheet, shown, grid, step, precision, chosen, explained }}
        onChoose={pick}
        onPoint={point}
      />
    </div>
  );
}
