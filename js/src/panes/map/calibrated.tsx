// The selected column's axis, in observed over expected, with the rows dropped on to it.

import { useComputed } from "@preact/signals";
import { ticks } from "d3-array";
import { segment } from "../../draw/shapes";
import { type At, clamp } from "../../model/frame";
import { keyOf, samePoint } from "../../model/scene";
import { figure, fixed, shortened } from "../../model/words";
import { Button } from "../../parts/button";
import { HaloText } from "../../parts/mark";
import { useTheme } from "../../parts/theme";
import type { MapProps } from "./parts";
import { pointColour } from "./points";

export function AxisButton({ map: { session } }: MapProps) {
  const offered = useComputed(() => session.calibration.value !== null).value;
  const shown = session.axisShown.value;
  if (!offered) return null;
  return (
    <Button
      hint="Read a row by where it drops on to this column’s axis, not by how near it is"
      pressed={shown}
      onClick={() => {
        session.axisShown.value = !shown;
      }}
    >
      Column axis
    </Button>
  );
}

export function CalibratedAxis({ map: { session, layout, marks } }: MapProps) {
  const theme = useTheme();
  const axis = session.columnAxis.value;
  if (!axis) return null;
  const { column, intercept, slopes } = axis;
  const [across, up = 0] = slopes;
  const steepness = Math.hypot(across, up);
  if (!(steepness > 1e-9)) return null;
  const { width, height, originX, originY, unit } = layout.frame.value;
  // Lengths run along the axis from the origin, in pixels.
  const [right, down] = [across / steepness, -up / steepness];
  const lengthOf = (value: number) => ((value - intercept) * unit) / steepness;
  const valueAt = (length: number) => intercept + (length * steepness) / unit;
  const place = (length: number, aside = 0): At => ({
    x: originX + length * right - aside * down,
    y: originY + length * down + aside * right,
  });
  const within = (origin: number, way: number, size: number) =>
    [-origin / way, (size - origin) / way].sort((a, b) => a - b);
  const [[a, b], [c, d]] = [within(originX, right, width), within(originY, down, height)];
  const [start, end] = [Math.max(a, c), Math.min(b, d)];
  if (!(end - start > 60)) return null;

  const colour = pointColour(theme, session, column);
  const values = ticks(valueAt(start + 14), valueAt(end - 40), (end - start) / 70);
  const rows = marks.placed.value.filter(({ point }) => point.set.side === "rows");
  const line = session.lineOf(column);
  const truth = (row: number) => line && line.counts[row] / line.total / line.over.mass[row];
  const pointed = rows.find(({ point }) => samePoint(point, session.hovered.value));
  const tip = place(end - 6);
  const title = `${shortened(column.set.labels[column.index], 18)}: observed ÷ expected`;
  const half = 2.9 * title.length;
  return (
    <g class="caw-calibrated" font-size={10}>
      <g class="caw-drops" stroke={theme.colours.muted}>
        {rows.map((mark) => (
          <line
            key={keyOf(mark.point)}
            {...segment(mark, place(lengthOf(axis.fitted(mark.point.index))))}
            stroke-opacity={mark === pointed ? 1 : 0.35}
          />
        ))}
      </g>
      <g stroke={colour} fill="none">
        <line class="caw-axis" {...segment(place(start), tip)} />
        {[-4, 4].map((aside) => (
          <line key={aside} {...segment(place(end - 14, aside), tip)} />
        ))}
        {values.map((value) => (
          <line key={value} {...segment(place(lengthOf(value), -3), place(lengthOf(value), 3))} />
        ))}
      </g>
      <HaloText fill={colour} dominant-baseline="middle">
        {values.map((value) => (
          <text key={value} {...place(lengthOf(value), right < 0 ? -12 : 12)}>
            {figure(value, 6)}
          </text>
        ))}
        <text
          x={clamp(tip.x, half + 4, width - half - 4)}
          y={tip.y < 30 ? tip.y + 18 : tip.y - 16}
          font-size={11}
        >
          {title}
        </text>
      </HaloText>
      {pointed && (
        <Reading
          place={(value) => place(lengthOf(value))}
          fitted={axis.fitted(pointed.point.index)}
          truth={truth(pointed.point.index)}
        />
      )}
    </g>
  );
}

/** Where a row drops on to the axis, and where its true value lies. */
function Reading(props: { place(value: number): At; fitted: number; truth: number | null }) {
  const { place, fitted, truth } = props;
  const { ink, paper, pick } = useTheme().colours;
  const foot = place(fitted);
  const real = truth === null || Number.isNaN(truth) ? null : { ...place(truth), truth };
  return (
    <g class="caw-reading">
      {real && <line {...segment(foot, real)} stroke={pick} stroke-width={3} />}
      {real && <circle cx={real.x} cy={real.y} r={3.5} fill={paper} stroke={ink} />}
      <circle cx={foot.x} cy={foot.y} r={3} fill={ink} />
      <HaloText fill={ink} font-size={11.5} font-weight={600}>
        <text x={foot.x} y={foot.y - 9}>
          map {fixed(fitted, 2)}
          {real && `, true ${fixed(real.truth, 2)}`}
        </text>
      </HaloText>
    </g>
  );
}
