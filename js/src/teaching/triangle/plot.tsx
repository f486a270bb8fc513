// The triangle, the rows inside it, and the axis that turns.

import { useSignal } from "@preact/signals";
import { leastIndex } from "d3-array";
import { useMemo } from "preact/hooks";
import { TEXT_SIZE } from "../../draw/ruler";
import { through } from "../../draw/shapes";
import type { At, Size } from "../../math/frame";
import { Beyond, HaloText, Leaders, Mark, Ring } from "../../ui/mark";
import { reachOf, type Surface, useSurface } from "../../ui/pointer";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { Tooltip } from "../../ui/tooltip";
import { figure, fixed, percent } from "../../ui/words";
import { angleTo, projected } from "./geometry";
import {
  gridLines,
  type LabelledPoint,
  type Layout,
  pixel,
  placeAtAngle,
  TriangleLayouts,
} from "./layout";
import type { StateProps, TriangleState } from "./state";

interface Props extends StateProps {
  layout: Layout;
}

const path = (places: At[]) => through(places.map(({ x, y }) => [x, y]));
const distance = (a: At, b: At) => Math.hypot(a.x - b.x, a.y - b.y);

export function Plot({ state }: StateProps) {
  const size = useSignal<Size | null>(null);
  const layouts = useMemo(() => new TriangleLayouts(state.subject), [state]);
  const [geometry, area, zoomed] = [state.geometry.value, size.value, state.zoomed.value];
  const layout = useMemo(
    () => area && layouts.arrange(geometry, area, zoomed),
    [layouts, geometry, area, zoomed],
  );
  return (
    <div class="caw-plot" ref={useMeasure(size)}>
      {layout && <Drawing state={state} layout={layout} />}
    </div>
  );
}

function gestures(state: TriangleState, { frame, rows }: Layout): Surface {
  const value = (at: At) => ({ x: frame.valueX(at.x), y: frame.valueY(at.y) });
  const rowAt = (at: At | null, event?: PointerEvent) => {
    if (!at) return null;
    const row = leastIndex(rows, (each) => distance(each, at)) ?? 0;
    return distance(rows[row], at) <= reachOf(event) ? row : null;
  };
  return {
    hover(at) {
      state.pointed.value = rowAt(at);
    },
    press(from, event) {
      const start = state.angle.peek();
      const onAxis = distance(pixel(frame, projected(value(from), start)), from) <= reachOf(event);
      // A finger that is not on the axis scrolls the page.
      const yields = event.pointerType === "touch" && !onAxis;
      // A drag that starts on the axis keeps it under the pointer. One that starts elsewhere turns
      // it through the same angle as the pointer.
      const offset = onAxis ? 0 : start - angleTo(value(from));
      return {
        yields,
        move(at) {
          if (yields) return;
          state.pointed.value = null;
          const tenths = Math.round(10 * (angleTo(value(at)) + offset + 180));
          state.preview({ angle: (tenths % 1800) / 10 });
        },
        end: () => state.commit(),
        cancel: () => state.cancel(),
        click() {
          state.pointed.value = rowAt(from, event);
        },
      };
    },
  };
}

function Drawing({ state, layout }: Props) {
  const pointed = state.pointed.value;
  const cursor = state.previewing.value ? "grabbing" : pointed === null ? "grab" : "default";
  return (
    <div class="caw-surface" style={{ cursor }} ref={useSurface(gestures(state, layout))}>
      <svg class="caw-layer" role="group" aria-label="Profiles">
        <Outline state={state} layout={layout} />
        <Axis state={state} layout={layout} />
        <Points state={state} layout={layout} />
      </svg>
      {pointed !== null && <Profile state={state} layout={layout} row={pointed} />}
    </div>
  );
}

/** The triangle, ruled in tenths, with the length of each side and the size that it had at first. */
function Outline({ state, layout: { frame } }: Props) {
  const { rule, muted, wash } = useTheme().colours;
  const [corners, plain] = [state.geometry.value, state.unstretched].map((each) =>
    each.corners.map((corner) => pixel(frame, corner)),
  );
  const whole = !state.zoomed.value;
  const rules = gridLines(state.geometry.value).map((ends) => ends.map((end) => pixel(frame, end)));
  return (
    <>
      {whole && <path d={path(plain)} fill={wash} />}
      <path d={rules.map(path).join("")} stroke={rule} stroke-width={0.7} />
      <path d={`${path(corners)}z`} fill="none" stroke={muted} stroke-linejoin="round" />
      <HaloText class="caw-sides" font-size={11} fill={muted}>
        {whole &&
          corners.map((from, j) => {
            const to = corners[(j + 1) % 3];
            const length = distance(from, to);
            const x = (from.x + to.x) / 2 - (20 * (to.y - from.y)) / length;
            const y = (from.y + to.y) / 2 + (12 * (to.x - from.x)) / length;
            return (
              <text key={j} x={x} y={y + 4}>
                {fixed(length / frame.unit, 2)}
              </text>
            );
          })}
      </HaloText>
    </>
  );
}

/** The axis, and each row's perpendicular to it. */
function Axis({ state, layout: { frame, rows, centre } }: Props) {
  const { ink, paper, more, less } = useTheme().colours;
  const angle = state.angle.value;
  const feet = state.geometry.value.points.map((each) => pixel(frame, projected(each, angle)));
  const reach = Math.max(170, ...rows.map((row) => distance(row, centre) + 36));
  const shadow = { r: 3, fill: more, stroke: paper, "stroke-width": 0.6 };
  const ends = [angle, angle + 180].map((way) => placeAtAngle(frame, way, reach));
  return (
    <>
      <path class="caw-axis" d={path(ends)} stroke={ink} stroke-width={1.3} />
      <path
        class="caw-drops"
        d={feet.map((foot, i) => path([rows[i], foot])).join("")}
        stroke={less}
        stroke-width={1.5}
        stroke-dasharray="3 2"
      />
      {feet.map(({ x, y }, i) => (
        <circle key={i} cx={x} cy={y} {...shadow} />
      ))}
      {ends.map(({ x, y }, n) => (
        <g
          key={n}
          class="caw-handle"
          transform={`translate(${x} ${y}) rotate(${-angle})`}
          stroke={ink}
        >
          <circle r={9} fill={paper} stroke-width={1.3} />
          <path d="M0-5V5M-2.5-2.5 0-5l2.5 2.5M-2.5 2.5 0 5l2.5-2.5" fill="none" />
        </g>
      ))}
    </>
  );
}

function Points({ state, layout: { frame, corners, rows, centre } }: Props) {
  const { row: blue, column: red, muted, ink } = useTheme().colours;
  const { labels, profiles } = state.subject;
  const pointed = state.pointed.value;
  const outOfView = corners.filter(({ beyond }) => beyond !== undefined);
  const label =
    (fill: string) =>
    ({ x, y, offset, text }: LabelledPoint, n: number) =>
      offset && (
        <text key={n} x={x + offset[0]} y={y + offset[1] + 4} fill={fill}>
          {text}
        </text>
      );
  const point = (row: number | null) => () => {
    state.pointed.value = row;
  };
  return (
    <>
      {pointed !== null && (
        <g stroke={red} stroke-linecap="round" opacity={0.4}>
          {state.geometry.value.corners.map((corner, j) => (
            <path
              key={j}
              d={path([rows[pointed], pixel(frame, corner)])}
              stroke-width={9 * profiles[pointed][j]}
            />
          ))}
        </g>
      )}
      <Leaders marks={[...outOfView, ...rows, centre]} />
      <path d={`M${centre.x - 5} ${centre.y}h10m-5-5v10`} stroke={ink} stroke-width={1.5} />
      <HaloText class="caw-labels" font-size={TEXT_SIZE} stroke-width={4}>
        <g font-weight={600}>{corners.map(label(red))}</g>
        <g>{rows.map(label(blue))}</g>
        <g font-style="italic">{label(muted)(centre, 0)}</g>
      </HaloText>
      {corners.map(({ x, y, radius, beyond }, j) => (
        <g key={j} class="caw-corner" transform={`translate(${x} ${y})`}>
          <circle r={9} fill="none" />
          {beyond === undefined ? (
            <Mark side="columns" colour={red} radius={radius} />
          ) : (
            <Beyond colour={red} angle={-beyond} />
          )}
        </g>
      ))}
      {rows.map(({ x, y, radius }, i) => (
        <g
          key={i}
          class="caw-row-profile"
          role="button"
          tabindex={0}
          aria-label={`Row ${labels.rows[i]}`}
          aria-description={rowFacts(state, i).flat().join(" ")}
          transform={`translate(${x} ${y})`}
          onFocus={point(i)}
          onBlur={point(null)}
        >
          {pointed === i && <Ring x={0} y={0} radius={radius + 4} selected />}
          <Mark side="rows" colour={blue} radius={radius} />
        </g>
      ))}
    </>
  );
}

function rowFacts({ subject, geometry }: TriangleState, row: number): [string, string][] {
  const { x, y } = geometry.value.points[row];
  return [
    ...subject.profiles[row].map((share, j): [string, string] => [
      subject.labels.columns[j],
      percent(share),
    ]),
    ["Mass", figure(subject.mass[row])],
    ["Distance to the average", figure(Math.hypot(x, y) < 1e-12 ? 0 : Math.hypot(x, y))],
  ];
}

function Profile({ state, layout: { frame, rows }, row }: Props & { row: number }) {
  const title = state.subject.labels.rows[row];
  return <Tooltip at={rows[row]} area={frame} title={title} facts={rowFacts(state, row)} />;
}
