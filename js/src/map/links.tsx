// Lines between points: from wave to wave, through ordered levels, and between site scores.
// ca_widgets/present/map/links.py draws the same for a chart.

import { range } from "d3-array";
import { arrowPath, through } from "../draw/shapes";
import { useTheme } from "../ui/theme";
import type { MapProps } from "./parts";
import { pointColour } from "./points";

function Steps({ map: { session, glide }, firm }: MapProps & { firm: boolean }) {
  const theme = useTheme();
  const rows = glide.plotted.value.find(({ set }) => set.side === "rows");
  if (!rows) return null;
  const { set, x, y, look } = rows;
  const steps = session.scene.links.steps.filter(
    ([start, end, isFirm]) => isFirm === firm && look.opacity[start] && look.opacity[end],
  );
  return (
    <g class="caw-steps" fill="none" pointer-events="none" stroke-linecap="round">
      {steps.map(([start, end]) => (
        <path
          key={start}
          d={arrowPath([x[start], y[start]], [x[end], y[end]])}
          stroke={pointColour(theme, session, { set, index: start })}
        />
      ))}
    </g>
  );
}

export const FirmSteps = ({ map }: MapProps) => <Steps map={map} firm />;
export const FaintSteps = ({ map }: MapProps) => <Steps map={map} firm={false} />;

export function JoinedLevels({ map: { session, glide } }: MapProps) {
  const theme = useTheme();
  const { scene, view } = session;
  const columns = glide.plotted.value.find(({ set }) => set.side === "columns");
  if (!columns) return null;
  const { set, x, y } = columns;
  const chosen = scene.links.levels.filter(({ name }) => view.join_levels.value.includes(name));
  return (
    <g class="caw-joined-levels" fill="none">
      {chosen
        .flatMap(({ lines }) => lines)
        .map((line) => {
          const places = line.map((i) => [x[i], y[i]]);
          const [before, last] = places.slice(-2);
          // An arrowhead on the last stretch says which way the levels run.
          const d = through(places.slice(0, -1)) + arrowPath(before, last, scene.rules.ring + 3);
          const colour = pointColour(theme, session, { set, index: line[0] });
          return <path key={line[0]} d={d} stroke={colour} />;
        })}
    </g>
  );
}

/** Each site that is drawn at its fitted place, with its weighted average. */
function sitesOf({ layout, glide }: MapProps["map"]) {
  const averages = layout.turning.averages.value;
  const fitted = glide.plotted.value.find(({ set }) => set === averages?.set);
  if (!averages || !fitted || glide.moving.value) return [];
  return range(fitted.set.active)
    .filter((i) => fitted.look.opacity[i])
    .map((index) => ({
      point: { set: fitted.set, index },
      ends: [fitted, averages].map(({ x, y }) => [x[index], y[index]]),
    }));
}

export function WaysToAverages({ map }: MapProps) {
  const theme = useTheme();
  return (
    <g class="caw-ways" pointer-events="none">
      {sitesOf(map).map(({ point, ends }) => (
        <path key={point.index} d={through(ends)} stroke={pointColour(theme, map.session, point)} />
      ))}
    </g>
  );
}

export function Averages({ map }: MapProps) {
  const theme = useTheme();
  const { least_radius } = map.session.scene.rules;
  return (
    <g class="caw-averages" fill={theme.colours.paper} pointer-events="none">
      {sitesOf(map).map(({ point, ends: [, [x, y]] }) => (
        <circle
          key={point.index}
          cx={x}
          cy={y}
          r={least_radius}
          stroke={pointColour(theme, map.session, point)}
        />
      ))}
    </g>
  );
}
