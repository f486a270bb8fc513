// Formulas as trees, so that one formula can be typeset, read aloud and searched for its sources.

import type { Figure } from "./worksheet";

export type Expression =
  | string
  | Figure
  | Expression[]
  | { letter: string; below: string }
  | { over: Expression; under: Expression }
  | { root: Expression }
  | { squared: Expression };

export const letter = (name: string, below = ""): Expression => ({ letter: name, below });
export const ratio = (over: Expression, under: Expression): Expression => ({ over, under });
export const root = (inside: Expression): Expression => ({ root: inside });
export const squared = (inside: Expression): Expression => ({ squared: inside });

export function joined(sign: string, terms: Expression[]): Expression[] {
  return terms.flatMap((term, n) => (n ? [` ${sign} `, term] : [term]));
}

/** The terms of a sum; anything else is a single term. */
export function termsOf(expression: Expression): Expression[] {
  if (!Array.isArray(expression) || expression[1] !== " + ") return [expression];
  return expression.filter((_, n) => n % 2 === 0);
}

export function figuresIn(expression: Expression): Figure[] {
  if (typeof expression === "string" || "letter" in expression) return [];
  if ("place" in expression) return [expression];
  return Object.values(expression).flatMap(figuresIn);
}

/** On one line, with brackets in place of fraction bars. */
export function asPlainText(expression: Expression, write: (figure: Figure) => string): string {
  const spell = (part: Expression) => asPlainText(part, write);
  const whole = (part: Expression) => (Array.isArray(part) ? `(${spell(part)})` : spell(part));
  if (typeof expression === "string") return expression;
  if (Array.isArray(expression)) return expression.map(spell).join("");
  if ("place" in expression) return write(expression);
  if ("letter" in expression) return `${expression.letter} ${expression.below}`.trim();
  if ("root" in expression) return `√${whole(expression.root)}`;
  if ("squared" in expression) return `${whole(expression.squared)}²`;
  return `${whole(expression.over)} / ${whole(expression.under)}`;
}
