import { ticks } from "d3-array";
import type { Box, Size } from "../math/frame";
import { useTheme } from "./theme";
import { figure } from "./words";

export interface Scale {
  title: string;
  /** Each a pixel along the plotting area, and its text. */
  ticks: [number, string][];
  /** Where to rule a line across the area. */
  zero?: number;
}

/** Round values from `low` to `high`, about `count` of them. */
export function ticksOf(low: number, high: number, count: number, pixel: (at: number) => number) {
  return ticks(low, high, count).map((at): [number, string] => [pixel(at), figure(at, 10)]);
}

/** The plotting area that margins leave. */
export function within({ width, height }: Size, margin: Box): Size {
  return {
    width: Math.max(width - margin.left - margin.right, 1),
    height: Math.max(height - margin.top - margin.bottom, 1),
  };
}

/** The style that lays an element over the plotting area. */
export function inset({ left, top, right, bottom }: Box) {
  return { inset: `${top}px ${right}px ${bottom}px ${left}px` };
}

export function inPixels(lengths: Record<string, number | undefined>) {
  return Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, `${length}px`]));
}

interface Props {
  area: Size;
  margin: Box;
  across: Scale;
  up: Scale | null;
  small?: boolean;
  tickSize?: number;
}

/** The border of a plotting area, with its ticks and titles in the margins. */
export function Axes({ area: { width, height }, margin, across, up, small, tickSize = 10 }: Props) {
  const { ink, muted, line, rule } = useTheme().colours;
  const shown = (at: number | undefined, most: number) => at !== undefined && at > 0 && at < most;
  const zeros =
    (shown(across.zero, width) ? `M${across.zero} 0V${height}` : "") +
    (shown(up?.zero, height) ? `M0 ${up?.zero}H${width}` : "");
  const marks = [
    ...across.ticks.map(([x]) => `M${x} ${height}v3`),
    ...(up?.ticks ?? []).map(([y]) => `M0 ${y}h-3`),
  ];
  const title = { fill: small ? muted : ink, "font-size": small ? 10.5 : 12 };
  return (
    <g
      transform={`translate(${margin.left} ${margin.top})`}
      font-size={tickSize}
      fill={muted}
      text-anchor="middle"
    >
      <g fill="none" shape-rendering="crispEdges">
        <rect width={width} height={height} stroke={rule} />
        <path d={zeros} stroke={line} stroke-dasharray="2 3" />
        <path d={marks.join("")} stroke={line} />
      </g>
      {across.ticks.map(([x, text]) => (
        <text key={text} x={x} y={height + 4 + tickSize}>
          {text}
        </text>
      ))}
      {up?.ticks.map(([y, text]) => (
        <text key={text} x={-5} y={y + 0.35 * tickSize} text-anchor="end">
          {text}
        </text>
      ))}
      {across.title && (
        <text {...title} x={width / 2} y={height + margin.bottom - 4}>
          {across.title}
        </text>
      )}
      {up?.title && (
        <text {...title} transform={`translate(${11 - margin.left} ${height / 2}) rotate(-90)`}>
          {up.title}
        </text>
      )}
    </g>
  );
}
