import { sum } from "d3-array";

/**
 * Whole numbers with the nearest whole total. The largest remainders go up, as they do in
 * ca_widgets/document/supposed.py.
 */
export function rounded(counts: Float64Array): Float64Array {
  const whole = counts.map(Math.floor);
  const remainders = counts.map((count, j) => Math.round(1e6 * (count - whole[j])));
  let short = Math.round(sum(counts) - sum(whole));
  if (!short) return whole;
  // Sorting the remainders themselves is far quicker than sorting their positions.
  const least = remainders.toSorted()[counts.length - short];
  for (const remainder of remainders) if (remainder > least) short--;
  for (let j = 0; j < whole.length; j++) {
    if (remainders[j] > least || (remainders[j] === least && short-- > 0)) whole[j]++;
  }
  return whole;
}
