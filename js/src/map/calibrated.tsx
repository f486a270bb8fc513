// The selected column's axis, in observed over expected, with the rows dropped on to it.

import { useComputed } from "@preact/signals";
import { ticks } from "d3-array";
import { segment } from "../draw/shapes";
import { type At, clamp, type Frame } from "../math/frame";
import { keyOf, samePoint } from "../state/scene";
import { inset } from "../ui/axes";
import { Button } from "../ui/button";
import { HaloText } from "../ui/mark";
import { useTheme } from "../ui/theme";
import { figure, fixed, shortened } from "../ui/words";
import { type Calibration, ColumnAxis } from "./calibration";
import type { MapProps } from "./parts";
import { pointColour } from "./points";

/** The axis's title, which also turns it off and on. It lies over the map, so that nothing shifts. */
export function AxisButton({ map: { session, layout } }: MapProps) {
  const { calibration, wanted } = session.stateOf(ColumnAxis);
  const label = useComputed(() => {
    const column = calibration.value?.column;
    return column?.set.labels[column.index];
  }).value;
  const shown = wanted.value;
  if (label === undefined) return null;
  return (
    <div class="caw-axis-title" style={inset(layout.margin.value)}>
      <Button
        hint="Show or hide this column’s axis"
        pressed={shown}
        onClick={() => {
          wanted.value = !shown;
        }}
      >
        Axis of {shortened(label, 48)}: observed ÷ expected
      </Button>
    </div>
  );
}

/** Where the axis runs across a frame; `null` if it has no direction, or is out of view. */
function courseOf({ intercept, slopes: [across, up = 0] }: Calibration, frame: Frame) {
  const { width, height, originX, originY, unit } = frame;
  const steepness = Math.hypot(across, up);
  const [right, down] = [across / steepness, -up / steepness];
  /** The rise of the value in one pixel along the axis. */
  const rate = steepness / unit;
  const within = (origin: number, way: number, size: number) =>
    [-origin / way, (size - origin) / way].sort((a, b) => a - b);
  const [[a, b], [c, d]] = [within(originX, right, width), within(originY, down, height)];
  const [start, end] = [Math.max(a, c), Math.min(b, d)];
  if (!(steepness > 1e-9 && end - start > 60)) return null;
  const place = (value: number, aside = 0): At => {
    const length = (value - intercept) / rate;
    return {
      x: originX + length * right - aside * down,
      y: originY + length * down + aside * right,
    };
  };
  return { low: intercept + start * rate, high: intercept + end * rate, rate, right, place };
}

export function CalibratedAxis({ map: { session, layout, marks } }: MapProps) {
  const theme = useTheme();
  const axis = session.stateOf(ColumnAxis).drawn.value;
  const course = axis && courseOf(axis, layout.frame.value);
  if (!axis || !course) return null;
  const { low, high, rate, right, place } = course;
  const colour = pointColour(theme, session, axis.column);
  // No count is negative, so the axis is marked from 0 up.
  const zero = clamp(0, low, high - 6 * rate);
  const values = ticks(low + 14 * rate, high - 24 * rate, (high - low) / rate / 50).filter(
    (value) => value >= 0,
  );
  const rows = marks.placed.value.filter(({ point }) => point.set.side === "rows");
  const tip = place(high - 6 * rate);
  return (
    <g class="caw-calibrated" font-size={layout.isFigure ? 12 : 10}>
      <g class="caw-drops" stroke={theme.colours.muted}>
        {rows.map((mark) => (
          <line
            key={keyOf(mark.point)}
            {...segment(mark, place(axis.fitted(mark.point.index)))}
            stroke-opacity={
              !layout.isFigure && samePoint(mark.point, session.hovered.value) ? 1 : 0.35
            }
          />
        ))}
      </g>
      <g stroke={colour} fill="none">
        {zero > low && <line {...segment(place(low), place(zero))} stroke-dasharray="1 4" />}
        <line class="caw-axis" {...segment(place(zero), tip)} />
        {[-4, 4].map((aside) => (
          <line key={aside} {...segment(place(high - 14 * rate, aside), tip)} />
        ))}
        {values.map((value) => (
          <line key={value} {...segment(place(value, -3), place(value, 3))} />
        ))}
      </g>
      <HaloText fill={colour} dominant-baseline="middle">
        {values.map((value) => (
          <text key={value} {...place(value, right < 0 ? -13 : 13)}>
            {figure(value, 6)}
          </text>
        ))}
      </HaloText>
    </g>
  );
}

/** Where the row under the pointer drops on to the axis, and where its true value lies. */
export function AxisReading({ map: { session, layout } }: MapProps) {
  const { ink, paper, pick } = useTheme().colours;
  const axis = session.stateOf(ColumnAxis).drawn.value;
  const row = axis && session.hovered.value;
  const course = axis && courseOf(axis, layout.frame.value);
  if (!axis || !course || row?.set.side !== "rows") return null;
  const line = session.lineOf(axis.column);
  const fitted = axis.fitted(row.index);
  // A supplementary row is in no column's line.
  const truth = line ? line.counts[row.index] / line.total / row.set.mass[row.index] : Number.NaN;
  const [foot, real] = [course.place(fitted), course.place(truth)];
  const known = Number.isFinite(truth);
  const { width, height } = layout.area.value;
  const [x, y] = [clamp(foot.x, 70, width - 70), clamp(foot.y - 20, 12, height - 12)];
  return (
    <g class="caw-reading" font-size={11.5} text-anchor="middle" fill={ink}>
      {known && <line {...segment(foot, real)} stroke={pick} stroke-width={3} />}
      {known && <circle cx={real.x} cy={real.y} r={3.5} fill={paper} stroke={ink} />}
      <circle cx={foot.x} cy={foot.y} r={3} />
      <rect x={x - 68} y={y - 9} width={136} height={18} rx={3} />
      <text x={x} y={y + 4} fill={paper}>
        map {fixed(fitted, 2)}
        {known && `, true ${fixed(truth, 2)}`}
      </text>
    </g>
  );
}
