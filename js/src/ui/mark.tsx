import type { JSX } from "preact";
import { type LabelledMark, LINE_HEIGHT, labelBox, leader } from "../draw/labels";
import { markPath, shapeOf, through } from "../draw/shapes";
import type { At } from "../math/frame";
import type { Side } from "../wire/messages";
import { memo } from "./memo";
import { useTheme } from "./theme";

interface Props {
  side: Side;
  colour: string;
  hollow?: boolean;
  radius?: number;
  /** The group whose shape it has. */
  group?: number;
}

/** A point's mark, at the origin. */
export const Mark = memo(({ side, colour, hollow, group, radius = 4 }: Props) => {
  const { paper } = useTheme().colours;
  const d = markPath(shapeOf(side, group), hollow ? radius - 0.4 : radius + 0.3);
  return (
    <path
      d={d}
      fill={hollow ? paper : colour}
      stroke={hollow ? colour : paper}
      stroke-width={hollow ? 1.5 : 0.6}
    />
  );
});

/** The marker at the edge for a point out of view, turned clockwise towards it. */
export function Beyond({ colour, angle }: { colour: string; angle: number }) {
  const d = "M6 0-4-5.5-1.5 0-4 5.5z";
  return <path class="caw-beyond" d={d} fill={colour} transform={`rotate(${angle})`} />;
}

/** A mark in a line of text. */
export function Swatch(props: Props) {
  return (
    <svg class="caw-swatch" viewBox="-6 -6 12 12" aria-hidden="true">
      <Mark radius={3.6} {...props} />
    </svg>
  );
}

/** The ring of a selected point, or the fainter one of a point that is pointed at. */
export function Ring({ x, y, radius, selected }: At & { radius: number; selected: boolean }) {
  const { pick, muted } = useTheme().colours;
  const look = selected
    ? { class: "caw-selected", fill: pick, "fill-opacity": 0.3, stroke: pick, "stroke-width": 1.5 }
    : { class: "caw-pointed", fill: "none", stroke: muted };
  return <circle cx={x} cy={y} r={radius} {...look} />;
}

/** Text that stays legible over lines and crowds. */
export function HaloText(props: JSX.IntrinsicElements["g"]) {
  const halo = {
    stroke: useTheme().colours.paper,
    "stroke-width": 3,
    "stroke-opacity": 0.85,
    "aria-hidden": true,
  };
  return (
    <g {...halo} stroke-linejoin="round" paint-order="stroke" text-anchor="middle" {...props} />
  );
}

type TextProps = { mark: LabelledMark } & JSX.IntrinsicElements["text"];

/** The width of a space, which keeps the words of two lines apart for whoever copies them. */
const SPACE = 3.3;

/** A mark's label, if it has a place. Several lines are set flush on the side of the mark. */
export function LabelText({ mark, children, ...style }: TextProps) {
  const { text, width, offset } = mark;
  if (!offset) return null;
  const [first, ...rest] = text.split("\n");
  const flush = rest.length && Math.abs(offset[0]) > width / 4 ? Math.sign(offset[0]) : 0;
  const x = mark.x + offset[0] - (flush * width) / 2;
  const y = mark.y + offset[1] + 4 - (rest.length * LINE_HEIGHT) / 2;
  return (
    <text x={x} y={y} text-anchor={["end", undefined, "start"][flush + 1]} {...style}>
      {first}
      {rest.map((line, n) => (
        <tspan key={n} x={x - (SPACE * (flush + 1)) / 2} dy={LINE_HEIGHT}>
          {` ${line}`}
        </tspan>
      ))}
      {children}
    </text>
  );
}

/** The lines to those labels that lie far from their marks. */
export function Leaders({ marks }: { marks: LabelledMark[] }) {
  const { muted } = useTheme().colours;
  const lines = marks.map((mark) => {
    const line = mark.offset && leader(mark, labelBox(mark, mark.offset));
    return line ? through(line.map(({ x, y }) => [x, y])) : "";
  });
  return <path class="caw-leaders" d={lines.join("")} stroke={muted} stroke-width={0.6} />;
}
