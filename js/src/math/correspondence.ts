// Correspondence analysis of a small table, fast enough for every frame of a drag.
// ca_widgets/analysis/ca.py is the authority, and both pass tests/reference/what-if.json.

import { dot, eigenpairs } from "./eigen";

/** One side of a table: its active points, then its passive ones, then its supplementary ones. */
export interface TableSide {
  /** Each point's counts, over the other side's active and passive points. */
  lines: Float64Array[];
  /** What each point's counts are multiplied by. With 0, it is placed without shaping the map. */
  weights: Float64Array;
  active: number;
  /** How many points are active or passive, and so count in the masses. */
  whole: number;
}

export interface SolvedSide {
  mass: Float64Array;
  /** By dimension and point. */
  standard: Float64Array[];
  squaredDistance: Float64Array;
}

export interface Solved {
  singular: number[];
  totalInertia: number;
  sides: [SolvedSide, SolvedSide];
}

/** Squaring leaves an eigenvalue below this share of the first to rounding error. */
const VANISHED = 1e-13;

/**
 * The leading dimensions, from the eigenvectors of the shorter side's Gram matrix. A dimension
 * that the table lacks has every point at 0. `null` if a point has no counts, or no map is left.
 */
export function analyse(first: TableSide, second: TableSide, dimensions: number): Solved | null {
  if (first.active < second.active) {
    const solved = analyse(second, first, dimensions);
    return solved && { ...solved, sides: [solved.sides[1], solved.sides[0]] };
  }
  const long = profilesOf(first, second);
  const short = profilesOf(second, first);
  if (!long || !short) return null;

  // One vector for each point of the shorter side: its standardised residuals.
  const residuals = short.profiles.slice(0, second.active).map((profile, j) => {
    const values = new Float64Array(first.active);
    for (let i = 0; i < values.length; i++) {
      const average = long.mass[i];
      if (average > 0) values[i] = (profile[i] - average) * Math.sqrt(short.mass[j] / average);
    }
    return values;
  });
  const gram = residuals.map(() => new Float64Array(residuals.length));
  let totalInertia = 0;
  for (let a = 0; a < gram.length; a++) {
    for (let b = 0; b <= a; b++) gram[a][b] = gram[b][a] = dot(residuals[a], residuals[b]);
    totalInertia += gram[a][a];
  }
  const pairs = eigenpairs(gram).slice(0, dimensions);
  if (!(pairs[0].value > 1e-20)) return null;

  const least = VANISHED * pairs[0].value;
  const singular = pairs.map(({ value }) => Math.sqrt(Math.max(value, least)));
  const standard = pairs.map(({ value, vector }) =>
    vector.map((at, j) => (value > least && short.mass[j] ? at / Math.sqrt(short.mass[j]) : 0)),
  );
  const longSide = placed(long, short.mass, second.active, standard, singular);
  const shortSide = placed(short, long.mass, first.active, longSide.standard, singular);
  return { singular, totalInertia, sides: [longSide, shortSide] };
}

interface Profiles {
  profiles: Float64Array[];
  mass: Float64Array;
}

function profilesOf(side: TableSide, other: TableSide): Profiles | null {
  const totals = Float64Array.from(side.lines, (line) => dot(line, other.weights));
  if (totals.includes(0)) return null;
  const grandTotal = dot(totals.subarray(0, side.whole), side.weights);
  const profiles = side.lines.map((line, i) => {
    const profile = new Float64Array(line.length);
    for (let j = 0; j < line.length; j++) profile[j] = (line[j] * other.weights[j]) / totals[i];
    return profile;
  });
  return { profiles, mass: totals.map((total, i) => (total * side.weights[i]) / grandTotal) };
}

/** Every point of a side, by the transition formula from the other side's active points. */
function placed(
  { profiles, mass }: Profiles,
  average: Float64Array,
  active: number,
  otherStandard: Float64Array[],
  singular: number[],
): SolvedSide {
  const standard = singular.map(() => new Float64Array(profiles.length));
  const squaredDistance = new Float64Array(profiles.length);
  const centred = new Float64Array(active);
  for (const [i, profile] of profiles.entries()) {
    let squared = 0;
    for (let j = 0; j < active; j++) {
      centred[j] = profile[j] - average[j];
      if (average[j] > 0) squared += centred[j] ** 2 / average[j];
    }
    squaredDistance[i] = squared;
    for (let k = 0; k < singular.length; k++) {
      standard[k][i] = dot(centred, otherStandard[k]) / singular[k];
    }
  }
  return { mass, standard, squaredDistance };
}
