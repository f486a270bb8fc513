import { figure, percent } from "../../ui/words";
import type { Geometry } from "./geometry";

/** The closing sentences: what the axis captures, and what to try next. */
export function verdictOf(geometry: Geometry, stretch: number, angle: number): [string, string] {
  const [captured, most] = [geometry.captured(angle), geometry.captured(geometry.best)];
  const share = percent(captured / geometry.total);
  const best = geometry.isBest(angle);
  if (stretch < 1) {
    return [
      `This axis captures ${share} of the spread.`,
      `${best ? "No axis does better here, but spread" : "Spread"} is inertia only under chi-square distance: stretch the triangle all the way.`,
    ];
  }
  const advice = geometry.isBest(geometry.best + 90)
    ? "The two eigenvalues are equal, so every axis does as well."
    : best
      ? `No axis does better: this is dimension 1 of the map, and the maximum, ${figure(most, 4)}, is the first eigenvalue.`
      : "Turn it to capture more: the dashed lines, which it loses, should be short.";
  return [`This axis captures ${share} of the inertia.`, advice];
}
