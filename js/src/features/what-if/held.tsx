// Around a point that is held: the places on the first map that its counts allow, the edge of what
// any counts could reach, and a line to the pointer if the point falls short of it.

import { type ReadonlySignal, useComputed } from "@preact/signals";
import { placeOf } from "../../draw/plotted";
import { through } from "../../draw/shapes";
import type { Layout } from "../../map/layout";
import { pointColour } from "../../map/points";
import { clamp } from "../../math/frame";
import { distance, nearestOnOutline } from "../../math/hull";
import type { Point } from "../../state/scene";
import { HaloText } from "../../ui/mark";
import { useTheme } from "../../ui/theme";
import { Inquiry } from "./inquiry";
import { pixelAt } from "./places";
import type { Trial } from "./pursuit";

/** The edge of reach fades in from this many pixels away. */
const NEAR = 90;

/** In pixels: across, and on a map of two dimensions down too. */
export interface Held extends Trial {
  point: Point;
  reach: number[][];
  pointer: number[];
}

interface Props {
  layout: Layout;
  held: ReadonlySignal<Held | null>;
}

export function HeldPoint({ layout, held }: Props) {
  const { muted } = useTheme().colours;
  const now = layout.session.drag.value && held.value;
  const level = now && placeOf(layout.unmoved.value, now.point)?.y;
  if (!now || typeof level !== "number") return null;
  const onMap = ([x, y = level]: number[]) => [x, y];
  return (
    <g font-size={10.5}>
      <Region layout={layout} point={now.point} level={level} />
      <Edge layout={layout} {...now} level={level} />
      {distance(now.landed, now.pointer) > 3 && (
        <path class="caw-tether" d={through([now.landed, now.pointer].map(onMap))} stroke={muted} />
      )}
    </g>
  );
}

function Region({ layout, point, level }: { layout: Layout; point: Point; level: number }) {
  const theme = useTheme();
  const { session } = layout;
  const inquiry = session.stateOf(Inquiry);
  const region = useComputed(() => {
    const [subject, plane] = [inquiry.point.value, layout.plane.value];
    const first = session.shared.unmoved.value;
    // The region has its dimensions in ascending order.
    const onPlane = (place: number[]) => (plane[0] > plane[1] ? place.toReversed() : place);
    return (
      subject && inquiry.region.value?.map((each) => pixelAt(layout, subject, onPlane(each), first))
    );
  }).value;
  if (!region) return null;
  const flat = layout.plane.value.length === 1;
  const corners = region.map(([x, y = level]) => [x, y]);
  const colour = pointColour(theme, session, point);
  const [topX, topY] = corners.reduce((a, b) => (b[1] < a[1] ? b : a));
  return (
    <>
      <path
        class="caw-allowed"
        d={flat ? through(corners) : `${through(corners)}z`}
        fill={colour}
        fill-opacity={0.12}
        stroke={colour}
        stroke-opacity={flat ? 0.3 : 0.6}
        stroke-width={flat ? 10 : 1}
      />
      <HaloText fill={colour}>
        <text
          x={clamp(topX, 32, layout.area.value.width - 32)}
          y={Math.max(topY - (flat ? 9 : 4), 11)}
        >
          95% region
        </text>
      </HaloText>
    </>
  );
}

function Edge({ layout, reach, asked, level }: Held & { layout: Layout; level: number }) {
  const { warning } = useTheme().colours;
  const { width, height } = layout.area.value;
  const nearest = nearestOnOutline(reach, asked);
  const strength = 1.5 - (1.5 * distance(nearest, asked)) / NEAR;
  if (strength <= 0) return null;
  const [x, y = level] = nearest;
  const ends = reach.map(([end]) => `M${end} 0V${height}`);
  return (
    <g class="caw-reach" opacity={Math.min(strength, 1)}>
      <path
        d={asked.length === 1 ? ends.join("") : `${through(reach)}z`}
        fill="none"
        stroke={warning}
        stroke-dasharray="6 3"
      />
      <HaloText fill={warning}>
        <text x={clamp(x, 38, width - 38)} y={clamp(y + 28, 12, height - 4)}>
          edge of reach
        </text>
      </HaloText>
    </g>
  );
}
