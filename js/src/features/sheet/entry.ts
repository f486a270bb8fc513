// What people type or paste into the datasheet.

import { shortened } from "../../ui/words";

/** The count that the text spells, or a sentence that says why it spells none. */
export function readCount(typed: string): number | string {
  const text = typed.trim();
  const shown = `“${shortened(text, 20)}”`;
  if (!text) return "The cell is empty. Type 0 for none.";
  if (/^[-−]\s*[\d.,]/.test(text)) return `${shown} is negative. A count is zero or more.`;
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    return `${shown} could be ${text.replace(",", "")} or ${text.replace(",", ".")}. Type one of those.`;
  }
  const grouped = /^\d{1,3}([,\s'’])\d{3}(\1\d{3})*(\.\d+)?$/.test(text) && !text.startsWith("0");
  const plain = grouped ? text.replace(/[,\s'’]/g, "") : text.replace(",", ".");
  const value = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : `${shown} is not a number. Type a count, such as 12.`;
}

/** The cells of a block copied from a spreadsheet, by line. */
export function readBlock(text: string): string[][] {
  return text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t"));
}
