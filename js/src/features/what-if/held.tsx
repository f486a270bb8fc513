// Around a point that is held: the places that its counts allow, and the edge of what any could reach.

import { useComputed } from "@preact/signals";
import { placeOf } from "../../draw/plotted";
import { through } from "../../draw/shapes";
import type { Layout } from "../../map/layout";
import { pointColour } from "../../map/points";
import { clamp } from "../../math/frame";
import { unitOf } from "../../state/axes";
import { HaloText } from "../../ui/mark";
import { useTheme } from "../../ui/theme";
import { Inquiry } from "./inquiry";

/** The edge of reach fades in from this many pixels away. */
const NEAR = 90;

export function HeldPoint({ layout }: { layout: Layout }) {
  const theme = useTheme();
  const { session } = layout;
  const { view, shared } = session;
  const inquiry = session.stateOf(Inquiry);
  const outlines = useComputed(() => {
    const [point, region, sample] = [
      inquiry.point.value,
      inquiry.region.value,
      inquiry.sample.value,
    ];
    const home = point && placeOf(layout.unmoved.value, point);
    if (!point || !region || !sample || !home) return null;
    const frame = layout.frame.value;
    const [across, up] = layout.plane.value.map((dim) =>
      unitOf(shared.unmoved.value, view, point, dim),
    );
    const pixels = (places: number[][]) =>
      places.map(([x, y]) => [frame.x(x * across), y === undefined ? home.y : frame.y(y * up)]);
    return { point, region: pixels(region), reach: pixels(sample.reach) };
  });
  const held = session.drag.value && outlines.value;
  const at = held && placeOf(layout.current.value, held.point);
  if (!held || !at) return null;

  const { region, reach } = held;
  const { width, height } = layout.area.value;
  const flat = layout.plane.value.length === 1;
  const colour = pointColour(theme, session, held.point);
  const { warning } = theme.colours;
  const [x, y] = nearest(reach, at.x, at.y, flat);
  const strength = inquiry.implied.value ? 1.5 - (1.5 * Math.hypot(x - at.x, y - at.y)) / NEAR : 1;
  const [topX, topY] = region.reduce((a, b) => (b[1] < a[1] ? b : a));
  const edge = flat ? reach.map(([end]) => `M${end} 0V${height}`).join("") : `${through(reach)}z`;
  return (
    <g font-size={10.5}>
      <path
        class="caw-allowed"
        d={flat ? through(region) : `${through(region)}z`}
        fill={colour}
        fill-opacity={0.12}
        stroke={colour}
        stroke-opacity={flat ? 0.3 : 0.6}
        stroke-width={flat ? 10 : 1}
      />
      <HaloText fill={colour}>
        <text x={clamp(topX, 32, width - 32)} y={Math.max(topY - (flat ? 9 : 4), 11)}>
          95% region
        </text>
      </HaloText>
      {strength > 0 && (
        <g class="caw-reach" opacity={Math.min(strength, 1)}>
          <path d={edge} fill="none" stroke={warning} stroke-dasharray="6 3" />
          <HaloText fill={warning}>
            <text x={clamp(x, 38, width - 38)} y={clamp(y + 28, 12, height - 4)}>
              edge of reach
            </text>
          </HaloText>
        </g>
      )}
    </g>
  );
}

/** The nearest place on the outline through some corners; on a line, the nearer end. */
function nearest(corners: number[][], x: number, y: number, flat: boolean): number[] {
  const feet = corners.map(([ax, ay], n) => {
    const [bx, by] = corners[(n + 1) % corners.length];
    const [dx, dy] = [bx - ax, by - ay];
    const part = flat ? 0 : clamp(((x - ax) * dx + (y - ay) * dy) / (dx ** 2 + dy ** 2) || 0, 0, 1);
    return [ax + part * dx, ay + part * dy];
  });
  const gap = (place: number[]) => Math.hypot(place[0] - x, place[1] - y);
  return feet.reduce((a, b) => (gap(b) < gap(a) ? b : a));
}
