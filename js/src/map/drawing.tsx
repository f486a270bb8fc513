// The map's layers. ca_widgets/present/map/style.py gives their order and their strokes.

import type { ComponentType } from "preact";
import { placeOf } from "../draw/plotted";
import { LABEL_TYPE } from "../draw/ruler";
import { markPath, segment, shapeOf, through } from "../draw/shapes";
import { keyOf } from "../state/scene";
import { HaloText, LabelText, Leaders } from "../ui/mark";
import { useTheme } from "../ui/theme";
import type { MapRules } from "../wire/messages";
import { MeanLabels, MeanPoints, Outlines } from "./groups";
import { LANES } from "./layout";
import { Averages, FaintSteps, FirmSteps, JoinedLevels, WaysToAverages } from "./links";
import { joinsOf } from "./obstacles";
import type { MapParts, MapProps } from "./parts";
import { PointLabels, Points, pointColour, pointLook, Rings } from "./points";
import { LitVariable } from "./variable";
import { weightsOf } from "./weights";

type LayerName = MapRules["layers"][number][0];

/** What fills each layer. Points beyond the frame are among the others, to keep their turn in Tab. */
const LAYERS: Record<LayerName, ComponentType<MapProps> | null> = {
  Zero: ZeroLines,
  Axis: Lanes,
  "Correlation of 1": UnitCircle,
  "Sampling region": Regions,
  "Outline of a group": Outlines,
  "Joined points": Joins,
  "Joined levels": JoinedLevels,
  "Way to the average": WaysToAverages,
  "Weighted averages": Averages,
  Trail: Trails,
  "Before the moves": Ghosts,
  Leader: AllLeaders,
  Selected: Rings,
  Points,
  "Beyond the frame": null,
  "Change within sampling": FaintSteps,
  Change: FirmSteps,
  Arrow: Arrows,
  Means: MeanPoints,
  Labels,
};

/** All that is drawn as shapes inside the axes. */
export function Drawing({ map }: MapProps) {
  return (
    <g stroke-linejoin="round">
      <WeightLines map={map} />
      {map.session.scene.rules.layers.map(([name, { width, opacity, dash, fill }]) => {
        const Content = LAYERS[name];
        return (
          <g
            key={name}
            data-layer={name}
            stroke-width={width}
            stroke-opacity={opacity}
            stroke-dasharray={dash.join(" ") || undefined}
            fill-opacity={fill || opacity}
          >
            {Content && <Content map={map} />}
          </g>
        );
      })}
      {!map.layout.isFigure && <LitVariable map={map} />}
    </g>
  );
}

function ZeroLines({ map: { layout } }: MapProps) {
  const { originX, originY, width, height } = layout.frame.value;
  const level = layout.plane.value.length > 1 ? `M0 ${originY}H${width}` : "";
  const { line } = useTheme().colours;
  return <path d={`${level}M${originX} 0V${height}`} stroke={line} shape-rendering="crispEdges" />;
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
  const arriving = glide.moving.value && !session.revision.value.lastDragged;
  return (
    <g
      class="caw-regions"
      stroke-opacity={flat ? 0.25 : undefined}
      stroke-width={flat ? 7 : undefined}
      opacity={arriving ? 0.3 : 1}
    >
      {layout.turning.regions.value.map(({ point, edge }) => {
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
  return (
    <g class="caw-joins" fill="none">
      {glide.plotted.value.flatMap((plotted) =>
        joinsOf(session, plotted).map((line) => {
          const first = { set: plotted.set, index: line[0] };
          const d = through(line.map((i) => [plotted.x[i], plotted.y[i]]));
          return <path key={keyOf(first)} d={d} stroke={pointColour(theme, session, first)} />;
        }),
      )}
    </g>
  );
}

/** The elements that have visibly left their places. */
function displaced({ session, layout, marks, glide }: MapParts) {
  if (!session.revision.value.lastDragged) return [];
  return marks.placed.value.flatMap(({ point, radius }) => {
    const [from, to] = [
      placeOf(layout.turning.unmoved.value, point),
      placeOf(glide.plotted.value, point),
    ];
    const gone = from && to && Math.hypot(to.x - from.x, to.y - from.y) > 2;
    return gone ? [{ point, radius, from, to }] : [];
  });
}

function Trails({ map }: MapProps) {
  const theme = useTheme();
  return (
    <g class="caw-trails">
      {displaced(map).map(({ point, from, to }) => (
        <line
          key={keyOf(point)}
          {...segment(from, to)}
          stroke={pointColour(theme, map.session, point)}
        />
      ))}
    </g>
  );
}

function Ghosts({ map }: MapProps) {
  const theme = useTheme();
  return (
    <>
      {displaced(map).map(({ point, radius, from }) => {
        const { side, colour, group } = pointLook(theme, map.session, point);
        return (
          <path
            key={keyOf(point)}
            transform={`translate(${from.x} ${from.y})`}
            d={markPath(shapeOf(side, group), radius)}
            fill={colour}
          />
        );
      })}
    </>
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
    <g class="caw-unit" fill="none" stroke={line}>
      {flat ? <path d={strokes.join("")} /> : <circle cx={originX} cy={originY} r={radius} />}
    </g>
  );
}

function Arrows({ map: { layout, marks } }: MapProps) {
  const { ink } = useTheme().colours;
  const { originX, originY } = layout.frame.value;
  const flat = layout.plane.value.length === 1;
  return (
    <g fill="none" stroke={ink} pointer-events="none">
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

function AllLeaders({ map: { marks } }: MapProps) {
  return (
    <>
      <Leaders marks={marks.placed.value} />
      <Leaders marks={marks.means.value} />
      {/* Dotted, or a leader would seem to lengthen its arrow. */}
      <g stroke-dasharray="1 2">
        <Leaders marks={marks.arrows.value} />
      </g>
    </>
  );
}

function Labels({ map }: MapProps) {
  const { ink } = useTheme().colours;
  return (
    <>
      <PointLabels map={map} />
      <MeanLabels map={map} />
      <HaloText class="caw-arrows" {...LABEL_TYPE} fill={ink}>
        {map.marks.arrows.value.map((tip) => (
          <LabelText key={tip.text} mark={tip} />
        ))}
      </HaloText>
    </>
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
