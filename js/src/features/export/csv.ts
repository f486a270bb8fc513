import { coordinate, scaledAxis } from "../../state/axes";
import type { Revision } from "../../state/revision";
import type { Options } from "../../state/view";
import { LIKE_A_FORMULA } from "../../ui/clipboard";
import { SIDES } from "../../wire/messages";

/** A cell that a spreadsheet shows as text. The apostrophe stops it being run as a formula. */
export function textCell(text: string): string {
  return `"${LIKE_A_FORMULA.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** Every point on every dimension, as revised, in the view's scaling and with its flips. */
export function coordinatesCsv(revision: Revision, view: Options): string {
  const dims = revision.scene.singular.map((_, k) => k + 1);
  const lines = [["set", "label", "role", "mass", ...dims.map((dim) => `dimension ${dim}`)].join()];
  for (const side of SIDES) {
    const set = revision.scene.sets[side];
    const axes = dims.map((dim) => scaledAxis(revision, view, set, dim));
    for (const [i, label] of set.labels.entries()) {
      const role = i < set.active ? "active" : i < set.whole ? "passive" : "supplementary";
      const place = axes.map((axis) => coordinate(axis, i));
      lines.push([side.slice(0, -1), textCell(label), role, set.mass[i], ...place].join());
    }
  }
  // Without the byte-order mark, Excel reads UTF-8 in a legacy code page.
  return `\ufeff${lines.join("\r\n")}\r\n`;
}
