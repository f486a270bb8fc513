// Figures and labels as people read them.

import type { Point } from "../state/scene";

/** With a true minus sign, and none before a figure that has been rounded to zero. */
const minus = (text: string) => text.replace(/^-(?=[0.]*(%|$))/, "").replace(/^-/, "−");

export const percent = (share: number, digits = 1): string =>
  minus(`${(100 * share).toFixed(digits)}%`);

export const fixed = (value: number, decimals: number): string => minus(value.toFixed(decimals));

/** With at most so many significant digits. */
export const figure = (value: number, digits = 3): string =>
  minus(String(Number(value.toPrecision(digits))));

export const counted: (count: number) => string = new Intl.NumberFormat("en").format;

/** A count that need not be whole, with decimals only if it, or the change at issue, is small. */
export function amount(count: number, change = count): string {
  const size = Math.abs(change);
  if (count < 0.1 && size < 0.1) return counted(Number(count.toPrecision(2)));
  let decimals = 0;
  if (size < 10) decimals = 1;
  if (size < 1) decimals = 2;
  return counted(Number(count.toFixed(decimals)));
}

/** Without case or accents. */
export const searchable = (text: string): string =>
  text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** "a, b and c" */
export function listed(items: (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : `${items[0]}`;
}

export const dimensionsNamed = (dims: number[]): string =>
  `dimension${dims.length > 1 ? "s" : ""} ${listed(dims)}`;

/** Cut in the middle, since long labels often differ only at the end, as levels of one variable do. */
export function shortened(text: string, most: number): string {
  const letters = [...text];
  if (letters.length <= most) return text;
  const tail = Math.floor(most / 3);
  return `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
}

/** A label inside a sentence. Right-to-left text is isolated, or it would reorder its neighbours. */
export function quoted(label: string): string {
  const text = shortened(label, 100);
  return /[\u0590-\u08ff\ufb1d-\ufefc]/.test(text) ? `\u2068${text}\u2069` : text;
}

/** A point's label; or for the answer to a long question, the one that the map writes. */
export function briefLabel({ set, index }: Point): string {
  const whole = set.labels[index];
  const long = set.variables && whole.length > 36;
  return (long && set.short_labels[index]?.replaceAll("\n", " ")) || whole;
}
