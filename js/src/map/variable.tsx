// The variable of the category that is pointed at, lit up over the rest of the map.

import { useComputed } from "@preact/signals";
import { greatest, min, range } from "d3-array";
import { findSpots } from "../draw/placement";
import { LABEL_TYPE } from "../draw/ruler";
import { through } from "../draw/shapes";
import type { At } from "../math/frame";
import { type Point, samePoint } from "../state/scene";
import { HaloText, LabelText, Leaders, Mark, Ring } from "../ui/mark";
import { useTheme } from "../ui/theme";
import type { Layout } from "./layout";
import { labelAt } from "./marks";
import type { MapParts, MapProps } from "./parts";
import { pointColour, pointLook } from "./points";

/** A variable of more categories than this is not read by their labels. */
const MOST_LABELS = 40;

function litVariable({ session, layout, marks, glide }: MapParts) {
  const pointed = session.hovered.value;
  const variables = pointed?.set.variables;
  if (!pointed || !variables || session.drag.value || glide.moving.value) return null;
  const { set, index } = pointed;
  // After a click or a drag, the pointer rests on its point while the user looks at the result.
  const moved = session.revision.value.lastMove;
  const handled =
    session.selected.value[set.side].has(index) ||
    (moved?.side === set.side && moved.point === index);
  const plotted = layout.settled.value.find((each) => each.set === set);
  if (handled || !plotted) return null;

  const { x, y, look } = plotted;
  const frame = layout.frame.value;
  const own = range(set.count).filter(
    (i) => variables.owners[i] === variables.owners[index] && (look.passes[i] || i === index),
  );
  const ordered = own.filter((i) => variables.steps[i] >= 0);
  ordered.sort((a, b) => variables.steps[a] - variables.steps[b]);
  const placed = marks.placed.value;
  const lit = own
    .filter((i) => frame.holds(x[i], y[i]))
    .map((i) => {
      const point = { set, index: i };
      const mark = placed.find((each) => samePoint(each.point, point)) ?? marks.markOf(point);
      const form = mark.sizes.findIndex(({ text }) => text === mark.text);
      return { ...mark, x: x[i], y: y[i], fixed: mark.offset && { offset: mark.offset, form } };
    });
  const spots = findSpots(lit.slice(0, MOST_LABELS), { size: frame });
  return {
    pointed,
    line: through(ordered.map((i) => [x[i], y[i]])),
    lit: lit.map((mark, n) => ({ ...mark, ...labelAt(mark.sizes, spots[n]) })),
  };
}

/** Where a category's tooltip hides least of its variable: in a corner of the map. */
export function clearCorner(layout: Layout, { set, index }: Point): At | undefined {
  const owners = set.variables?.owners;
  const plotted = layout.settled.value.find((each) => each.set === set);
  if (!owners || !plotted) return;
  const { width, height } = layout.area.value;
  const own = range(set.count).filter((i) => owners[i] === owners[index] && plotted.look.passes[i]);
  // The tooltip is about twice as wide as it is high.
  const room = ({ x, y }: At) =>
    min(own, (i) => Math.max(Math.abs(plotted.x[i] - x), 2 * Math.abs(plotted.y[i] - y)));
  const corners = [-10, width + 10].flatMap((x) => [-8, height + 8].map((y) => ({ x, y })));
  return greatest(corners, room);
}

export function LitVariable({ map }: MapProps) {
  const theme = useTheme();
  const found = useComputed(() => litVariable(map)).value;
  if (!found) return null;
  const { pointed, line, lit } = found;
  const colour = pointColour(theme, map.session, pointed);
  return (
    <g class="caw-variable" pointer-events="none">
      <rect {...map.layout.area.value} fill={theme.colours.paper} fill-opacity={0.78} />
      <path class="caw-levels" d={line} fill="none" stroke={colour} stroke-opacity={0.7} />
      <Leaders marks={lit} />
      {lit.map(({ point, x, y, radius }) => (
        <g key={point.index} transform={`translate(${x} ${y})`}>
          {samePoint(point, pointed) && <Ring x={0} y={0} radius={radius + 4} selected={false} />}
          <Mark {...pointLook(theme, map.session, point)} />
        </g>
      ))}
      <HaloText {...LABEL_TYPE} fill={colour}>
        {lit.map((mark) => (
          <LabelText
            key={mark.point.index}
            mark={mark}
            font-style={mark.point.index < mark.point.set.active ? undefined : "italic"}
          />
        ))}
      </HaloText>
    </g>
  );
}
