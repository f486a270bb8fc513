import { figure, percent } from "../../ui/words";
import type { Geometry } from "./geometry";

/** The closing sentences: what the axis captures, and what to try next. */
export function verdictOf(geometry: Geometry, stretch: number, angle: number): [string, string] {
  const [captured, most] = [geometry.captured(angle), geometry.captured(geometry.best)];
  const share = percent(captured / geometry.total);
  const isBest = geometry.isBest(angle);
  if (stretch < 1) {
    const subject = isBest ? "No axis does better here, but spread" : "Spread";
    return [
      `This axis captures ${share} of the spread.`,
      `${subject} is inertia only under chi-square distance: stretch the triangle all the way.`,
    ];
  }
  let advice = "Turn it to capture more: the dashed lines, which it loses, should be short.";
  if (geometry.isBest(geometry.best + 90)) {
    advice = "The two eigenvalues are equal, so every axis does as well.";
  } else if (isBest) {
    advice = `No axis does better: this is dimension 1 of the map, and the maximum, ${figure(most, 4)}, is the first eigenvalue.`;
  }
  return [`This axis captures ${share} of the inertia.`, advice];
}
