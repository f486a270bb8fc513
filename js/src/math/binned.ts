// A line of counts too long to solve in every frame of a drag. Cells that lie close together share
// a bin, and gain or lose alike.

import { extent } from "d3-array";
import { type ImpliedCounts, Multinomial } from "./implied";

/** The number of bins along each dimension. */
const BINS = 80;

export class BinnedMultinomial {
  readonly #bins: Multinomial;
  private readonly binOf: Int32Array;
  private readonly totals: number[] = [];
  /** By bin, the cell with the largest count. */
  private readonly largestCells: number[] = [];
  /** By bin, that cell's share of the bin's count. */
  readonly #largestShares: number[];

  /** The corners keep bins of their own, so that the point can reach as far as before. */
  constructor(private readonly exact: Multinomial) {
    const { counts, vertices, hull, unit } = exact;
    const { totals, largestCells } = this;
    const spans = vertices.map((values) => extent(values) as [number, number]);
    const moments: number[][] = vertices.map(() => []);
    const [corners, numbers] = [new Set(hull), new Map<number, number>()];
    this.binOf = new Int32Array(counts.length).map((_, j) => {
      const place = spans.reduce(
        (key, [low, high], k) =>
          key * 2 * BINS + Math.floor((BINS * (vertices[k][j] - low)) / (high - low || 1)),
        0,
      );
      // A negative key is shared with no other cell.
      const key = corners.has(j) ? -1 - j : place;
      const bin = numbers.get(key) ?? numbers.size;
      numbers.set(key, bin);
      totals[bin] = (totals[bin] ?? 0) + counts[j];
      if (!(counts[largestCells[bin]] >= counts[j])) largestCells[bin] = j;
      for (const [k, sums] of moments.entries()) {
        sums[bin] = (sums[bin] ?? 0) + counts[j] * vertices[k][j];
      }
      return bin;
    });
    const centres = moments.map((sums, k) =>
      Float64Array.from(sums, (sum, bin) =>
        totals[bin] ? sum / totals[bin] : vertices[k][largestCells[bin]],
      ),
    );
    this.#bins = new Multinomial(Float64Array.from(totals), centres, unit);
    this.#largestShares = largestCells.map((j, bin) => (totals[bin] ? counts[j] / totals[bin] : 1));
  }

  implied(target: number[]): ImpliedCounts | null {
    const found = this.#bins.implied(target);
    if (!found) return null;
    const { binOf, totals, largestCells } = this;
    const { counts } = this.exact;
    const countOf = (j: number) => {
      const bin = binOf[j];
      if (totals[bin] > 0) return (found.countOf(bin) * counts[j]) / totals[bin];
      // All that an empty bin gains goes to one of its cells.
      return j === largestCells[bin] ? found.countOf(bin) : 0;
    };
    let chief = 0;
    let most = 0;
    for (let bin = 0; bin < largestCells.length; bin++) {
      const gain = (found.countOf(bin) - totals[bin]) * this.#largestShares[bin];
      if (gain > most) [chief, most] = [largestCells[bin], gain];
    }
    return { ...found, countOf, chief };
  }
}
