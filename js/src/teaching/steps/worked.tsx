// Steps 1 to 5: the table, under the formula of the figure that is pointed at.

import { greatest, rollups } from "d3-array";
import { useMemo, useState } from "preact/hooks";
import type { Worksheet } from "../../wire/messages";
import { EXAMPLES } from "./explanation";
import { spelled } from "./expression";
import { formulaOf } from "./formulas";
import { figuresOf, gridOf } from "./layout";
import { GrowingTable } from "./table";
import { Working } from "./working";
import { atStep, type Figure, idOf, written } from "./worksheet";

interface Props {
  sheet: Worksheet;
  step: number;
  precision: number;
  allLines: boolean;
}

function lengthOf(sheet: Worksheet, figure: Figure): number {
  const { name, meaning, numbers } = formulaOf(sheet, figure);
  return (name + meaning + spelled(numbers, (source) => written(sheet, source, 1))).length;
}

export function Worked({ sheet, step, precision, allLines }: Props) {
  const [picked, pick] = useState<Figure | null>(null);
  const [pointed, point] = useState<Figure | null>(null);
  const shown = atStep(sheet, step, allLines);
  const grid = gridOf(sheet, shown);
  const figures = figuresOf(grid);
  const present = (figure: Figure | null) =>
    figure && figures.find((each) => idOf(each) === idOf(figure));
  const chosen = present(picked) ?? EXAMPLES[step - 1];
  const explained = present(pointed) ?? chosen;

  // The longest formula of each kind holds the room, or the table would shift under the pointer.
  const room = useMemo(() => {
    const longest = (alike: Figure[]) =>
      greatest(alike, (each) => lengthOf(sheet, each)) ?? alike[0];
    return rollups(figures, longest, ({ place, kind }) => `${place} ${kind}`).map(
      ([key, figure]) => (
        <div key={key} class="caw-room" aria-hidden="true">
          <Working sheet={sheet} figure={figure} precision={precision} />
        </div>
      ),
    );
  }, [sheet, precision, allLines]);

  return (
    <>
      <div class="caw-working">
        {room}
        <section aria-label="Formula" aria-live="polite">
          <Working sheet={sheet} figure={explained} precision={precision} />
        </section>
      </div>
      <GrowingTable
        {...{ sheet, shown, grid, step, precision, chosen, explained }}
        onChoose={pick}
        onPoint={point}
      />
      <p class="caw-note">
        Point at any figure, tap it or use the arrow keys, to see where it comes from. Figures are
        rounded only for show, so your own last digits may differ.
      </p>
    </>
  );
}
