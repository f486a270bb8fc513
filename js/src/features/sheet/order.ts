import { range, sort } from "d3-array";
import { signOf } from "../../state/axes";
import type { Session } from "../../state/session";
import { bySide, type SheetMessage, type Side } from "../../wire/messages";

/** By side, the table's lines in the order in which the datasheet shows them. */
export type Order = Record<Side, number[]>;

/** That of the table, or of a dimension as the map draws it. Lines that are off the map come last. */
export function orderOf({ view, shared }: Session, { points }: SheetMessage): Order {
  const dim = view.table_order.value;
  return bySide((side) => {
    const lines = range(points[side].length);
    if (dim === null) return lines;
    const values = shared.revised.value.standard(side, dim);
    return sort(lines, (line) => signOf(view, dim) * values[points[side][line]]);
  });
}
