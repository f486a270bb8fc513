// The test value of a 2 × 2 table. ca_widgets/analysis/groups/hypergeometric.py is the authority,
// and both pass tests/reference/groups.json.

import { sum } from "d3-array";

/** Past this variance, the signed root of the deviance is within 0.0001 of the test value. */
const NORMAL_FROM_VARIANCE = 1e8;
const TAU = 2 * Math.PI;

/**
 * The unsigned normal deviate of the mid-p. The counts are whole numbers: `a` of the group have the
 * feature and `b` lack it; `c` of the rest have it and `d` lack it.
 */
export function deviate(a: number, b: number, c: number, d: number): number {
  if (a * d < b * c) return deviate(b, a, d, c);
  const [group, rest, having, lacking] = [a + b, c + d, a + c, b + d];
  const margins = [group, rest, having, lacking];
  const total = group + rest;
  if (margins.includes(0)) return 0;
  const expected = [group * having, group * lacking, rest * having, rest * lacking].map(
    (product) => product / total,
  );
  // Every cell is as far from its expected count as the first, above it or below.
  const gap = (a * d - b * c) / total;
  const excess = [gap, -gap, -gap, gap];
  const deviance = sum([a, b, c, d], (cell, n) =>
    cell === 0 ? -excess[n] : cell * Math.log1p(excess[n] / expected[n]) - excess[n],
  );
  if ((expected[0] * expected[3]) / total > NORMAL_FROM_VARIANCE)
    return Math.sqrt(2 * Math.max(deviance, 0));
  // Loader's form: differences of log-factorials would lose every digit in a huge table.
  const logChance = sum(margins, remainder) - sum([a, b, c, d, total], remainder) - deviance;
  let terms = 0.5;
  for (let step = 0, term = 1; term > 1e-18; step++) {
    term *= ((b - step) * (c - step)) / ((a + 1 + step) * (d + 1 + step));
    terms += term;
  }
  return Math.abs(normalQuantile(logChance + Math.log(terms)));
}

/** log k! − (k log k − k). */
function remainder(k: number): number {
  if (k >= 50) return Math.log(TAU * k) / 2 + 1 / (12 * k) - 1 / (360 * k ** 3);
  let value = k;
  for (let factor = 1; factor <= k; factor++) value += Math.log(factor / k);
  return value;
}

/** The z whose upper tail has this logarithm, by Newton's method. */
function normalQuantile(logTail: number): number {
  let z = Math.sqrt(-2 * logTail);
  for (let step = 1; Math.abs(step) > 1e-6; z += step) {
    const ratio = millsRatio(z);
    step = (Math.log(ratio) - (z * z + Math.log(TAU)) / 2 - logTail) * ratio;
  }
  return z;
}

/** The upper tail over the density: by a continued fraction far out, and else by a series. */
function millsRatio(z: number): number {
  let value = 0;
  if (z > 3) {
    for (let n = 60; n > 0; n--) value = n / (z + value);
    return 1 / (z + value);
  }
  for (let n = 60; n > 0; n--) value = 1 + (value * z * z) / (2 * n + 1);
  return (Math.sqrt(TAU) / 2) * Math.exp((z * z) / 2) - z * value;
}
