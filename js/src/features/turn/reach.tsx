import type { Layout } from "../../map/layout";
import { pointColour } from "../../map/points";
import { clamp } from "../../math/frame";
import type { Point } from "../../state/scene";
import { HaloText } from "../../ui/mark";
import { useTheme } from "../../ui/theme";

interface Props {
  layout: Layout;
  point: Point;
  /** In the map's units. */
  reach: number;
}

/** The held point's distance from the centre on the kept dimensions. No plane shows it further out. */
export function ReachCircle({ layout, point, reach }: Props) {
  const colour = pointColour(useTheme(), layout.session, point);
  const { originX, originY, unit, width, height } = layout.frame.value;
  const radius = reach * unit;
  // The words go above the circle, or else at the first of its other sides that is in the frame.
  const sides = [
    { x: originX, y: originY - radius - 5 },
    { x: originX, y: originY + radius + 13 },
    { x: originX - radius, y: originY - 5 },
    { x: originX + radius, y: originY - 5 },
  ];
  const at = sides.find(({ x, y }) => x > 0 && x < width && y > 10 && y < height);
  return (
    <g class="caw-true-distance" font-size={10.5}>
      <circle
        cx={originX}
        cy={originY}
        r={radius}
        fill={colour}
        fill-opacity={0.05}
        stroke={colour}
        stroke-opacity={0.7}
        stroke-dasharray="4 3"
      />
      {at && (
        <HaloText fill={colour}>
          <text x={clamp(at.x, 52, width - 52)} y={at.y}>
            as far as it can go
          </text>
        </HaloText>
      )}
    </g>
  );
}
