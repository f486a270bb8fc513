// What each step says, and the figure with which it opens.

import { fixed, listed, percent } from "../../ui/words";
import type { Worksheet } from "../../wire/messages";
import { type Figure, inCell, inCorner, inMargin, valueAt } from "./worksheet";

/** For the row of buttons, where a step's full name would not fit. */
export const SHORT_NAMES = ["Masses", "Profiles", "Distances", "SVD", "Coordinates", "Map"];

/** By step, the figure whose formula is shown before the reader points at one. */
export const FIRST_FIGURES: Figure[] = [
  inCell("proportion", 0, 0),
  inCell("rows", 0, 0),
  inMargin("distance", "rows", 0),
  inCell("residual", 0, 0),
  inMargin("principal", "rows", 0, 1),
];

export function explanationOf(sheet: Worksheet, step: number, precision: number): string {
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
    "Divide every count by the grand total. The share of a whole row, or of a whole column, is its mass: the weight that it carries from here on.",
    "Divide each row by its own total, so that large and small rows can be compared, and do the same for each column. If rows and columns were independent, every row profile would equal the masses at the foot of the table, and every column profile the masses at its side.",
    `Measure how far each profile is from the average one. Each squared difference is divided by the average share, so that rare categories count too. Mass times squared distance is inertia, and its total, ${total}, says how far the table is from independence.`,
    `A residual compares a cell with what independence would put there. The singular value decomposition (SVD) splits the residuals into dimensions, strongest first, each with a vector for the rows and one for the columns. ${found}`,
    `Divide each singular vector by the square roots of the masses to get standard coordinates. Multiply those by the singular value to get principal coordinates. ${projection}`,
    `Plot the principal coordinates. Rows that lie close together have similar profiles${length > 2 ? ", as far as two dimensions can show" : ""}, and so do columns. The origin is the average profile.`,
  ][step - 1];
}
