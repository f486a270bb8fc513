import { Axes, ticksOf } from "../../parts/axes";
import { MARGIN } from "./layout";
import type { MapProps } from "./parts";

export function MapAxes({ map: { layout, session } }: MapProps) {
  const frame = layout.frame.value;
  const [first, second] = layout.plane.value;
  const [left, right, bottom, top] = frame.zoom;
  // The same count for each pixel gives both axes the same step.
  const across = {
    title: session.scene.dimension_titles[first - 1],
    ticks: ticksOf(left, right, frame.width / 80, (value) => frame.x(value)),
    zero: frame.originX,
  };
  const up = second && {
    title: session.scene.dimension_titles[second - 1],
    ticks: ticksOf(bottom, top, frame.height / 80, (value) => frame.y(value)),
    zero: frame.originY,
  };
  return <Axes area={frame} margin={MARGIN} across={across} up={up || null} />;
}
