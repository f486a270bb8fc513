// What the axis captures at each angle that the student has tried.

import { useSignal } from "@preact/signals";
import { range } from "d3-array";
import { through } from "../../draw/shapes";
import type { Size } from "../../math/frame";
import { HaloText } from "../../ui/mark";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { figure } from "../../ui/words";
import type { StateProps } from "./state";

/** Half of a slider's thumb, so that the curve lines up with the slider under it. */
const INSET = 8;
const HEADROOM = 18;

export function Curve({ state }: StateProps) {
  const size = useSignal<Size | null>(null);
  return (
    <div class="caw-plot caw-curve" ref={useMeasure(size)}>
      {size.value && <Trace state={state} size={size.value} />}
    </div>
  );
}

function Trace({ state, size: { width, height } }: StateProps & { size: Size }) {
  const { more, muted, line, paper } = useTheme().colours;
  const [geometry, angle, tried] = [state.geometry.value, state.angle.value, state.tried.value];
  const most = geometry.captured(geometry.best);
  const x = (degrees: number) => INSET + ((width - 2 * INSET) * degrees) / 180;
  const y = (degrees: number) => height - ((height - HEADROOM) * geometry.captured(degrees)) / most;
  const pieces = range(180)
    .filter((degree) => tried.has(degree) && tried.has((degree + 1) % 180))
    .map((degree) => through([degree, degree + 1].map((each) => [x(each), y(each)])));
  const ceiling = state.stretch.value === 1 ? "First eigenvalue" : "Most that an axis can capture";
  return (
    <svg
      class="caw-layer"
      role="img"
      aria-label={`Captured, by angle. ${ceiling}: ${figure(most, 4)}`}
    >
      <path d={`M${INSET} ${height}H${x(180)}`} stroke={line} />
      <path d={`M${INSET} ${HEADROOM}H${x(180)}`} stroke={muted} stroke-dasharray="4 3" />
      <path d={pieces.join("")} stroke={more} stroke-width={2} stroke-linecap="round" />
      <path d={`M${x(angle)} ${height}V${y(angle)}`} stroke={more} />
      <circle cx={x(angle)} cy={y(angle)} r={4.5} fill={more} stroke={paper} />
      <HaloText font-size={11} fill={muted} text-anchor="start">
        <text x={INSET} y={HEADROOM - 7}>
          {ceiling}: {figure(most, 4)}
        </text>
      </HaloText>
    </svg>
  );
}
