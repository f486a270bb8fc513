// What each step says, and the figure with which it opens.

import { fixed, listed, percent } from "../../ui/words";
import type { Worksheet } from "../../wire/messages";
import { type Figure, inCell, inCorner, inMargin, valueAt } from "./worksheet";

/** For the row of buttons, where a step's full name would not fit. */
export const SHORT_NAMES = ["Masses", "Profiles", "Distances", "SVD", "Coordinates", "Map"];

/** By step, the figure whose formula is shown before the reader points at one. */
export const FIRST_FIGURES: Figure[] = [
  inCell("expected", 0, 0),
  inCell("rows", 0, 0),
  inMargin("distance", "rows", 0),
  inCell("residual", 0, 0),
  inMargin("principal", "rows", 0, 1),
];

const FIRST_STEP =
  "A row’s or a column’s share of the grand total is its mass: its weight from here on. The expected count is what a cell would hold if rows and columns were independent.";

/** By step, what the zeros of a table with no association mean. */
const WITHOUT_ASSOCIATION = [
  `${FIRST_STEP} Here every count is just that: the table has no association.`,
  "Divide each row by its own total, and each column likewise. Every row has the same profile, the masses at the foot of the table. Knowing the row tells you nothing about the column: that is independence.",
  "Every profile is the average one, so every distance is 0. Mass times squared distance is inertia, and a total inertia of 0 means no association.",
  "A residual compares a cell with its expected count, so all of them are 0. The singular value decomposition (SVD) has nothing to split into dimensions.",
  "With no dimensions there are no coordinates, and nothing is lost in projection. Change any one count, and a first dimension appears.",
  "A map shows how the profiles differ from the average, and here none does. Every point lies at the origin.",
];

export function explanationOf(sheet: Worksheet, step: number, precision: number): string {
  if (!sheet.singular.length) return WITHOUT_ASSOCIATION[step - 1];
  const inertia = valueAt(sheet, inCorner("inertia"));
  const total = fixed(inertia, precision);
  const { length } = sheet.singular;
  const singular = listed(sheet.singular.map((value) => fixed(value, precision)));
  const found =
    length > 1
      ? `The singular values are ${singular}; their squares add up to the total inertia.`
      : `Here there is only one, with a singular value of ${singular}, whose square is the total inertia.`;
  const lost = percent(valueAt(sheet, inCorner("lost")) / inertia);
  const projection =
    length > 2
      ? `A map has room for two of the ${length} dimensions, so ${lost} of the inertia is lost in projection.`
      : `This table has only ${length > 1 ? "two dimensions" : "one dimension"}, so the map loses nothing.`;
  return [
    FIRST_STEP,
    "Divide each row by its own total, so that large and small rows can be compared, and each column likewise. Under independence, every row profile would equal the masses at the foot of the table.",
    `How far is each profile from the average one? Each squared difference is divided by the average share, so that rare categories count too. Mass times squared distance is inertia; in all, ${total}.`,
    `A residual compares a cell with its expected count. The singular value decomposition (SVD) splits them into dimensions, strongest first. ${found}`,
    `Divide each singular vector by the square roots of the masses to get standard coordinates. Multiply those by the singular value to get principal coordinates. ${projection}`,
    `Plot the principal coordinates. Rows that lie close together have similar profiles${length > 2 ? ", as far as two dimensions can show" : ""}, and so do columns. The origin is the average profile.`,
  ][step - 1];
}
