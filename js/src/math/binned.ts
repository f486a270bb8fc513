// A line of counts too long to solve in every frame of a drag. Cells that lie close together share
// a bin, and gain or lose alike.

import { extent } from "d3-array";
import { type ImpliedCounts, Multinomial } from "./implied";

/** Along each dimension. */
const BINS = 80;

export class BinnedMultinomial {
  readonly #bins: Multinomial;
  private readonly binOf: Int32Array;
  private readonly totals: number[] = [];
  /** The largest cell of each bin, and its part of the bin. */
  private readonly chiefs: number[] = [];
  readonly #parts: number[];

  /** The corners keep bins of their own, so that the point can reach as far as before. */
  constructor(private readonly exact: Multinomial) {
    const { counts, vertices, hull, unit } = exact;
    const { totals, chiefs } = this;
    const spans = vertices.map((values) => extent(values) as [number, number]);
    const moments: number[][] = vertices.map(() => []);
    const [corners, numbers] = [new Set(hull), new Map<number, number>()];
    this.binOf = new Int32Array(counts.length).map((_, j) => {
      const place = spans.reduce(
        (key, [low, high], k) =>
          key * 2 * BINS + Math.floor((BINS * (vertices[k][j] - low)) / (high - low || 1)),
        0,
      );
      const key = corners.has(j) ? -1 - j : place;
      const bin = numbers.get(key) ?? numbers.size;
      numbers.set(key, bin);
      totals[bin] = (totals[bin] ?? 0) + counts[j];
      if (!(counts[chiefs[bin]] >= counts[j])) chiefs[bin] = j;
      for (const [k, sums] of moments.entries()) {
        sums[bin] = (sums[bin] ?? 0) + counts[j] * vertices[k][j];
      }
      return bin;
    });
    const centres = moments.map((sums, k) =>
      Float64Array.from(sums, (sum, bin) =>
        totals[bin] ? sum / totals[bin] : vertices[k][chiefs[bin]],
      ),
    );
    this.#bins = new Multinomial(Float64Array.from(totals), centres, unit);
    this.#parts = chiefs.map((j, bin) => (totals[bin] ? counts[j] / totals[bin] : 1));
  }

  implied(target: number[]): ImpliedCounts | null {
    const found = this.#bins.implied(target);
    if (!found) return null;
    const { binOf, totals, chiefs } = this;
    const { counts } = this.exact;
    const countOf = (j: number) => {
      const bin = binOf[j];
      return (
        found.countOf(bin) * (totals[bin] ? counts[j] / totals[bin] : Number(j === chiefs[bin]))
      );
    };
    let chief = 0;
    let most = 0;
    for (let bin = 0; bin < chiefs.length; bin++) {
      const gain = (found.countOf(bin) - totals[bin]) * this.#parts[bin];
      if (gain > most) [chief, most] = [chiefs[bin], gain];
    }
    return { ...found, countOf, chief };
  }
}
