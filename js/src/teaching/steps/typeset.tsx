// One figure's formula, typeset.

import type { ComponentChildren } from "preact";
import { figure as rounded } from "../../ui/words";
import type { Worksheet } from "../../wire/messages";
import { asPlainText, type Expression, figuresIn, joined, termsOf } from "./expression";
import { formulaOf } from "./formulas";
import { tonesOf } from "./highlights";
import { type Figure, idOf, textAt, valueAt } from "./worksheet";

interface Props {
  sheet: Worksheet;
  figure: Figure;
  precision: number;
}

export function TypesetFormula({ sheet, figure, precision }: Props) {
  const { name, meaning, symbols, numbers } = formulaOf(sheet, figure);
  const tones = tonesOf(sheet, figure);
  const result = textAt(sheet, figure, precision);
  const value = valueAt(sheet, figure);
  const roundsToZero = Number(result) === 0 && Math.abs(value) > 1e-12;
  const write = (source: Figure) => textAt(sheet, source, precision).replace(/^−.*/, "($&)");
  const sides = joined("=", figuresIn(numbers).length ? [...symbols, numbers] : symbols);

  const typeset = (part: Expression): ComponentChildren => {
    if (typeof part === "string") return part.replace(" × ", "\u00a0×\u00a0");
    if (Array.isArray(part)) return part.map(typeset);
    if ("place" in part) return <span data-tone={tones.get(idOf(part))}>{write(part)}</span>;
    if ("letter" in part) {
      return (
        <span class="caw-letter">
          {part.letter === "Σ" ? <span class="caw-sum">Σ</span> : <i>{part.letter}</i>}
          <sub>{part.below}</sub>
        </span>
      );
    }
    if ("squared" in part) {
      const inside = typeset(part.squared);
      return <>{Array.isArray(part.squared) ? <>({inside})</> : inside}²</>;
    }
    if ("root" in part) {
      // Each term carries its own piece of the bar, so that a long sum can break across lines.
      const terms = termsOf(part.root);
      return terms.map((term, n) => (
        <span key={n} class="caw-root">
          {n === 0 && (
            <svg viewBox="0 0 10 20" preserveAspectRatio="none" aria-hidden="true">
              <path d="M0 13 2.5 11.5 5.5 20 10 0" />
            </svg>
          )}
          {typeset(term)}
          {n < terms.length - 1 && " + "}
        </span>
      ));
    }
    return (
      <span class="caw-ratio">
        <span>{typeset(part.over)}</span>
        <span>{typeset(part.under)}</span>
      </span>
    );
  };

  return (
    <>
      <p>
        <b>{name}.</b> {meaning}
      </p>
      <div class="caw-formula" role="math" aria-label={`${asPlainText(sides, write)} = ${result}`}>
        {typeset(sides)} <b class="caw-result">= {result}</b>
        {roundsToZero && <span class="caw-quiet"> (more exactly, {rounded(value, 2)})</span>}
      </div>
    </>
  );
}
