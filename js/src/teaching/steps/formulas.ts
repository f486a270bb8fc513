// Where each figure comes from: in words, in symbols, and in this table's numbers.

import { greatestIndex, range } from "d3-array";
import { percent, quoted, figure as rounded } from "../../ui/words";
import type { LineKind, Worksheet } from "../../wire/messages";
import { OTHER, type Side } from "../../wire/messages";
import { type Expression, joined, letter, ratio, root, squared } from "./expression";
import {
  type Figure,
  type InCell,
  type InCorner,
  type InMargin,
  inCell,
  inCorner,
  inMargin,
  planeDims,
  valueAt,
} from "./worksheet";

export interface Formula {
  name: string;
  meaning: string;
  /** The figure's symbol, then its definition. */
  symbols: Expression[];
  /** The definition with figures in place of symbols; nothing for a count, which is given. */
  numbers: Expression;
}

const LETTERS = {
  rows: { one: "row", at: "i", total: "i+", mass: "r", profile: "a", vector: "u" },
  columns: { one: "column", at: "j", total: "+j", mass: "c", profile: "b", vector: "v" },
};
const COORDINATES = {
  rows: { standard: "φ", principal: "f" },
  columns: { standard: "γ", principal: "g" },
};

const N = letter("n");
const COUNT = letter("n", "ij");
const RESIDUAL = letter("s", "ij");
const TOTAL_INERTIA = letter("T");
const sumOver = (side: Side): Expression => [letter("Σ", LETTERS[side].at), " "];

const pointName = (sheet: Worksheet, side: Side, index: number): string =>
  `${LETTERS[side].one} ${quoted(sheet.labels[side][index])}`;

/** The symbols for one row's figures, or one column's, on a dimension. */
function symbolsOf(side: Side, dim = 0) {
  const { at, total, mass, profile, vector } = LETTERS[side];
  return {
    total: letter("n", total),
    mass: letter(mass, at),
    profile: letter(profile, "ij"),
    distance: letter("d", at),
    vector: letter(vector, at + dim),
    standard: letter(COORDINATES[side].standard, at + dim),
    principal: letter(COORDINATES[side].principal, at + dim),
  };
}

export function formulaOf(sheet: Worksheet, figure: Figure): Formula {
  if (figure.place === "cell") return cellFormula(sheet, figure);
  return figure.place === "corner" ? cornerFormula(sheet, figure) : marginFormula(sheet, figure);
}

function cellFormula(sheet: Worksheet, figure: InCell): Formula {
  const { kind, row, column } = figure;
  const names = {
    rows: pointName(sheet, "rows", row),
    columns: pointName(sheet, "columns", column),
  };
  const cell = `${names.rows}, ${names.columns}`;
  const count = inCell("count", row, column);
  const share = percent(valueAt(sheet, figure));
  switch (kind) {
    case "count":
      return {
        name: `Count in ${cell}`,
        meaning: "This is data. Every other figure comes from the counts.",
        symbols: [COUNT],
        numbers: [],
      };
    case "expected": {
      const totals = [symbolsOf("rows").total, " ", symbolsOf("columns").total];
      const excess = valueAt(sheet, count) - valueAt(sheet, figure);
      const difference = `${rounded(Math.abs(excess), 3)} ${excess > 0 ? "more" : "fewer"}`;
      return {
        name: `Expected count in ${cell}`,
        meaning: `The cell holds ${Math.abs(excess) < 1e-9 ? "exactly this" : difference}.`,
        symbols: [letter("e", "ij"), ratio(totals, N)],
        numbers: ratio(
          [inMargin("total", "rows", row), " × ", inMargin("total", "columns", column)],
          inCorner("total"),
        ),
      };
    }
    case "proportion":
      return {
        name: `Proportion in ${cell}`,
        meaning: `This cell holds ${share} of the whole table.`,
        symbols: [letter("p", "ij"), ratio(COUNT, N)],
        numbers: ratio(count, inCorner("total")),
      };
    case "residual": {
      const [r, c] = [inMargin("mass", "rows", row), inMargin("mass", "columns", column)];
      const expected = valueAt(sheet, inCell("expected", row, column));
      const proportion = inCell("proportion", row, column);
      const masses = [symbolsOf("rows").mass, " ", symbolsOf("columns").mass];
      const [observedText, expectedText] = [
        rounded(valueAt(sheet, count), 12),
        rounded(expected, 4),
      ];
      return {
        name: `Standardised residual in ${cell}`,
        meaning: `The cell holds ${observedText}, where independence would put ${expectedText}.`,
        symbols: [RESIDUAL, ratio([letter("p", "ij"), " − ", masses], root(masses))],
        numbers: ratio([proportion, " − ", r, " × ", c], root([r, " × ", c])),
      };
    }
    default: {
      const [own, other] = kind === "rows" ? [row, column] : [column, row];
      const average = percent(valueAt(sheet, inMargin("mass", OTHER[kind], other)));
      return {
        name: `Profile of ${names[kind]}, at ${names[OTHER[kind]]}`,
        meaning: `This cell holds ${share} of its ${LETTERS[kind].one}. The average profile has ${average} here.`,
        symbols: [symbolsOf(kind).profile, ratio(COUNT, symbolsOf(kind).total)],
        numbers: ratio(count, inMargin("total", kind, own)),
      };
    }
  }
}

/** The sum of one term for each cell of a row, or of a column. */
function sumAlong(
  sheet: Worksheet,
  { place, index }: InMargin,
  kind: LineKind,
  term: (cell: Figure, other: number) => Expression,
): Expression[] {
  const terms = sheet.labels[OTHER[place]].map((_, other) =>
    term(place === "rows" ? inCell(kind, index, other) : inCell(kind, other, index), other),
  );
  return joined("+", terms);
}

/** A row or a column of the residuals, times the other set's singular vector. */
function residualsTimesVector(sheet: Worksheet, vector: InMargin) {
  const other = OTHER[vector.place];
  const entry = (at: number) => inMargin("vector", other, at, vector.dim);
  return {
    symbols: [sumOver(other), RESIDUAL, " ", symbolsOf(other, vector.dim).vector],
    numbers: sumAlong(sheet, vector, "residual", (cell, at) => [cell, " × ", entry(at)]),
  };
}

function marginFormula(sheet: Worksheet, figure: InMargin): Formula {
  const { place: side, kind, index, dim } = figure;
  const [label, { one, at }, other] = [pointName(sheet, side, index), LETTERS[side], OTHER[side]];
  const [own, theirs] = [symbolsOf(side, dim), symbolsOf(other, dim)];
  const [mass, distance] = [inMargin("mass", side, index), inMargin("distance", side, index)];
  const [sigma, singular] = [letter("σ", `${dim}`), inCorner("vector", dim)];
  const shareOf = (whole: Figure) => percent(valueAt(sheet, figure) / valueAt(sheet, whole));
  switch (kind) {
    case "total":
      return {
        name: `Total of ${label}`,
        meaning: `Add up the counts of the ${one}.`,
        symbols: [own.total, [sumOver(other), COUNT]],
        numbers: sumAlong(sheet, figure, "count", (cell) => cell),
      };
    case "mass":
      return {
        name: `Mass of ${label}`,
        meaning: `The ${one} holds ${percent(valueAt(sheet, mass))} of the table, and that is its weight in the analysis.`,
        symbols: [own.mass, ratio(own.total, N)],
        numbers: ratio(inMargin("total", side, index), inCorner("total")),
      };
    case "distance": {
      const term = (share: Expression, average: Expression) =>
        ratio(squared([share, " − ", average]), average);
      return {
        name: `Chi-square distance of ${label}`,
        meaning: `How far its profile is from the average profile, which is the masses of the ${other}.`,
        symbols: [own.distance, root([sumOver(other), term(own.profile, theirs.mass)])],
        numbers: root(
          sumAlong(sheet, figure, side, (cell, n) => term(cell, inMargin("mass", other, n))),
        ),
      };
    }
    case "inertia":
      return {
        name: `Inertia of ${label}`,
        meaning: sheet.singular.length
          ? `Mass times squared distance. This ${one} has ${shareOf(inCorner("inertia"))} of the total.`
          : `Mass times squared distance. This ${one} has the average profile, and so no inertia.`,
        symbols: [[own.mass, " ", squared(own.distance)]],
        numbers: [mass, " × ", squared(distance)],
      };
    case "vector": {
      const { symbols, numbers } = residualsTimesVector(sheet, figure);
      return {
        name: `Singular vector ${dim}, at ${label}`,
        meaning: "The SVD finds both vectors at once. To check one, compute it from the other.",
        symbols: [own.vector, ratio(symbols, sigma)],
        numbers: divided(numbers, singular),
      };
    }
    case "standard":
      return {
        name: `Standard coordinate ${dim} of ${label}`,
        meaning: `Weighted by mass, these have a mean of 0 and a variance of 1 over the ${side}.`,
        symbols: [own.standard, ratio(own.vector, root(own.mass))],
        numbers: ratio(inMargin("vector", side, index, dim), root(mass)),
      };
    case "principal":
      return {
        name: `Principal coordinate ${dim} of ${label}`,
        meaning: `Where the map puts this ${one}, ${dim === 1 ? "from left to right" : "from bottom to top"}.`,
        symbols: [own.principal, [own.standard, " ", sigma]],
        numbers: [inMargin("standard", side, index, dim), " × ", singular],
      };
    case "lost": {
      const dims = planeDims(sheet);
      const rest = (first: Expression, kept: (k: number) => Expression) => [
        "(",
        ...joined("−", [first, ...dims.map(kept)].map(squared)),
        ")",
      ];
      const inertia = inMargin("inertia", side, index);
      return {
        name: `Inertia of ${label} lost in projection`,
        meaning:
          valueAt(sheet, inertia) > 1e-20
            ? `The map misses ${shareOf(inertia)} of this ${one}’s inertia.`
            : `This ${one} has the average profile, so it has no inertia to lose.`,
        symbols: [[own.mass, " ", rest(letter("d", at), (k) => symbolsOf(side, k).principal)]],
        numbers: [mass, " × ", rest(distance, (k) => inMargin("principal", side, index, k))],
      };
    }
  }
}

/** A long sum can break across lines, which it could not above a fraction bar. */
const divided = (sum: Expression[], by: Figure): Expression => ["(", ...sum, ")", " / ", by];

function cornerFormula(sheet: Worksheet, figure: InCorner): Formula {
  const { kind, dim } = figure;
  const rows = range(sheet.labels.rows.length);
  const own = symbolsOf("rows", dim);
  const sum = (term: (row: number) => Expression) => joined("+", rows.map(term));
  const margin = sum((row) => inMargin(kind, "rows", row));
  const inertia = valueAt(sheet, inCorner("inertia"));
  const share = percent(valueAt(sheet, figure) / inertia);
  switch (kind) {
    case "total":
      return {
        name: "Grand total",
        meaning: "The totals of the columns add up to the same.",
        symbols: [N, [sumOver("rows"), own.total]],
        numbers: margin,
      };
    case "mass":
      return {
        name: "Sum of the masses",
        meaning: "The masses of the rows add up to 1, and so do those of the columns.",
        symbols: [[sumOver("rows"), own.mass]],
        numbers: margin,
      };
    case "inertia": {
      const statistic = rounded(inertia * valueAt(sheet, inCorner("total")), 5);
      const test = sheet.whole ? ` Times the grand total, it is Pearson’s χ², ${statistic}.` : "";
      return {
        name: "Total inertia",
        meaning: `The inertias of the columns add up to the same.${test}`,
        symbols: [TOTAL_INERTIA, [sumOver("rows"), own.mass, " ", squared(own.distance)]],
        numbers: margin,
      };
    }
    case "vector": {
      const entry = (row: number) => inMargin("vector", "rows", row, dim);
      // Any row would do; the largest entry suffers least from rounding, and is never zero.
      const row = greatestIndex(rows, (each) => Math.abs(valueAt(sheet, entry(each)))) ?? 0;
      const { symbols, numbers } = residualsTimesVector(sheet, entry(row));
      return {
        name: `Singular value ${dim}`,
        meaning: `The SVD finds it with the vectors. Here it is checked on ${pointName(sheet, "rows", row)}.`,
        symbols: [letter("σ", `${dim}`), ratio(symbols, own.vector)],
        numbers: divided(numbers, entry(row)),
      };
    }
    case "principal":
      return {
        name: `Eigenvalue ${dim}`,
        meaning: `The inertia along dimension ${dim}: ${share} of the total. It is also the square of singular value ${dim}.`,
        symbols: [letter("λ", `${dim}`), [sumOver("rows"), own.mass, " ", squared(own.principal)]],
        numbers: sum((row) => [
          inMargin("mass", "rows", row),
          " × ",
          squared(inMargin("principal", "rows", row, dim)),
        ]),
      };
    default: {
      const dims = planeDims(sheet);
      return {
        name: "Inertia lost in projection",
        meaning: `The map misses ${share} of the total. The rows’ losses add up to this, and so do the columns’.`,
        symbols: [joined("−", [TOTAL_INERTIA, ...dims.map((k) => letter("λ", `${k}`))])],
        numbers: joined("−", [inCorner("inertia"), ...dims.map((k) => inCorner("principal", k))]),
      };
    }
  }
}
