// The axes, the points, and all that lies under them: regions, joins, trails, arrows and weights.

import { groups, range } from "d3-array";
import { placeOf } from "../draw/plotted";
import { LABEL_TYPE } from "../draw/ruler";
import { markPath, segment, shapeOf, through } from "../draw/shapes";
import { keyOf } from "../state/scene";
import { Axes, ticksOf } from "../ui/axes";
import { HaloText, LabelText, Leaders } from "../ui/mark";
import { useTheme } from "../ui/theme";
import { MeanPoints, Outlines } from "./groups";
import { LANES, MARGIN } from "./layout";
import type { MapProps } from "./parts";
import { Points, pointColour, pointLook } from "./points";
import { LitVariable } from "./variable";
import { weightsOf } from "./weights";

/** All that is drawn as shapes inside the axes, from the bottom up. */
export function Drawing({ map }: MapProps) {
  return (
    <>
      <Lanes map={map} />
      <UnitCircle map={map} />
      <Regions map={map} />
      <Outlines map={map} />
      <Joins map={map} />
      <WeightLines map={map} />
      <Trails map={map} />
      <Points map={map}>
        <Arrows map={map} />
      </Points>
      <ArrowLabels map={map} />
      <MeanPoints map={map} />
      <LitVariable map={map} />
    </>
  );
}

function Lanes({ map: { layout } }: MapProps) {
  const { width, height } = layout.area.value;
  const { rule } = useTheme().colours;
  if (layout.plane.value.length > 1) return null;
  const lines = layout.settled.value.map(({ set }) => `M0 ${LANES[set.side] * height}H${width}`);
  return <path d={lines.join("")} stroke={rule} shape-rendering="crispEdges" />;
}

function Regions({ map: { layout, session, glide } }: MapProps) {
  const theme = useTheme();
  const frame = layout.frame.value;
  const flat = layout.plane.value.length === 1;
  const arriving = glide.moving.value && !session.revision.value.lastMove;
  return (
    <g
      class="caw-regions"
      fill-opacity={0.07}
      stroke-opacity={flat ? 0.25 : 0.55}
      stroke-width={flat ? 7 : 0.8}
      opacity={arriving ? 0.3 : 1}
    >
      {layout.regions.value.map(({ point, edge }) => {
        const colour = pointColour(theme, session, point);
        const level = placeOf(layout.unmoved.value, point)?.y ?? 0;
        const d = through(edge.map(([x, y]) => [frame.x(x), flat ? level : frame.y(y)]));
        return <path key={keyOf(point)} d={flat ? d : `${d}z`} fill={colour} stroke={colour} />;
      })}
    </g>
  );
}

function Joins({ map: { session, glide } }: MapProps) {
  const theme = useTheme();
  const joined = glide.plotted.value.filter(
    ({ set }) =>
      session.view.join.value.includes(set.side) && set.active <= session.scene.rules.joined,
  );
  return (
    <g
      class="caw-joins"
      fill="none"
      stroke-width={1.2}
      stroke-opacity={0.55}
      stroke-linejoin="round"
    >
      {joined.flatMap(({ set, look, x, y }) => {
        const entries = set.variables?.owners ?? look.grouping?.codes ?? set.colouring.entries;
        const drawn = range(set.active).filter((i) => look.opacity[i]);
        return groups(drawn, (i) => entries[i]).map(([, line]) => {
          const first = { set, index: line[0] };
          const d = through(line.map((i) => [x[i], y[i]]));
          return <path key={keyOf(first)} d={d} stroke={pointColour(theme, session, first)} />;
        });
      })}
    </g>
  );
}

/** A ghost where each element started, and a trail from there. */
function Trails({ map: { session, layout, marks, glide } }: MapProps) {
  const theme = useTheme();
  if (!session.revision.value.lastMove) return null;
  return (
    <g class="caw-trails">
      {marks.placed.value.map(({ point, radius }) => {
        const from = placeOf(layout.unmoved.value, point);
        const to = placeOf(glide.plotted.value, point);
        if (!from || !to || Math.hypot(to.x - from.x, to.y - from.y) < 1.5) return null;
        const { side, colour, group } = pointLook(theme, session, point);
        return (
          <g key={keyOf(point)} transform={`translate(${from.x} ${from.y})`}>
            <path d={markPath(shapeOf(side, group), radius)} fill={colour} fill-opacity={0.25} />
            <line
              x2={to.x - from.x}
              y2={to.y - from.y}
              stroke={colour}
              stroke-opacity={0.55}
              stroke-dasharray="2 2.5"
            />
          </g>
        );
      })}
    </g>
  );
}

/** Where an arrow would end if its correlation were 1. */
function UnitCircle({ map: { layout } }: MapProps) {
  const { line } = useTheme().colours;
  const { originX, originY, unit, height } = layout.frame.value;
  const radius = layout.arrows.value.factor * unit;
  if (!radius) return null;
  const flat = layout.plane.value.length === 1;
  const strokes = [-radius, radius].map((x) => `M${originX + x} ${0.42 * height}V${0.58 * height}`);
  return (
    <g class="caw-unit" fill="none" stroke={line} stroke-width={0.7}>
      {flat ? <path d={strokes.join("")} /> : <circle cx={originX} cy={originY} r={radius} />}
    </g>
  );
}

function Arrows({ map: { layout, marks } }: MapProps) {
  const { ink } = useTheme().colours;
  const { originX, originY } = layout.frame.value;
  const flat = layout.plane.value.length === 1;
  return (
    <g fill="none" stroke={ink} stroke-opacity={0.85} pointer-events="none">
      {marks.arrows.value.map(({ x, y, text }) => {
        const from = [originX, flat ? y : originY];
        const degrees = (Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI;
        const head = Math.min(Math.hypot(x - from[0], y - from[1]) / 2, 7);
        return (
          <g key={text} class="caw-arrow">
            <path d={through([from, [x, y]])} />
            <path
              d={`M${-head} ${-0.43 * head} 0 0 ${-head} ${0.43 * head}`}
              transform={`translate(${x} ${y}) rotate(${degrees})`}
            />
          </g>
        );
      })}
    </g>
  );
}

function ArrowLabels({ map: { marks } }: MapProps) {
  const { ink } = useTheme().colours;
  const tips = marks.arrows.value;
  if (!tips.length) return null;
  return (
    <g class="caw-arrows">
      {/* Dotted, or a leader would seem to lengthen its arrow. */}
      <g stroke-dasharray="1 2">
        <Leaders marks={tips} />
      </g>
      <HaloText {...LABEL_TYPE} fill={ink}>
        {tips.map((tip) => (
          <LabelText key={tip.text} mark={tip} />
        ))}
      </HaloText>
    </g>
  );
}

/** From the selected point to each point of which it is the average, as thick as its weight. */
function WeightLines({ map: { session, glide } }: MapProps) {
  const { pick } = useTheme().colours;
  const weights = session.drag.value ? null : weightsOf(session);
  const from = weights && placeOf(glide.plotted.value, weights.point);
  if (!weights || !from) return null;
  return (
    <g class="caw-weights" stroke={pick} stroke-opacity={0.6}>
      {weights.terms.map(({ point, share }) => {
        const to = placeOf(glide.plotted.value, point) ?? from;
        return <line key={keyOf(point)} {...segment(from, to)} stroke-width={0.4 + 12 * share} />;
      })}
    </g>
  );
}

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
