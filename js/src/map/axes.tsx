// The map's axes, with their titles and the names of their ends.

import { LABEL_TYPE } from "../draw/ruler";
import { Axes, inPixels, ticksOf } from "../ui/axes";
import { Button } from "../ui/button";
import { useTheme } from "../ui/theme";
import { Editing } from "./editor";
import { TITLE_LINE, ZOOM_BUTTONS } from "./layout";
import type { MapProps } from "./parts";
import { turnedTitle } from "./turned-title";
import type { AxisTitle } from "./wording";

export function MapAxes({ map: { layout } }: MapProps) {
  const { ink } = useTheme().colours;
  const [frame, margin] = [layout.frame.value, layout.margin.value];
  const [under, beside] = layout.titles.value;
  const [left, right, bottom, top] = frame.zoom;
  // The same count for each pixel gives both axes the same step.
  const across = ticksOf(left, right, frame.width / 80, (value) => frame.x(value));
  const up = ticksOf(bottom, top, frame.height / 80, (value) => frame.y(value));
  const foot = margin.top + frame.height;
  const firstLine = foot + margin.bottom - TITLE_LINE * under.length;
  const end = frame.width - (layout.isFigure ? 0 : ZOOM_BUTTONS);
  // Where room is short, the title stands between the ends, and not under the frame's middle.
  const isTight = frame.width < 520 || under.some(({ low, high }) => low || high);
  return (
    <>
      <Axes
        area={frame}
        margin={margin}
        across={{ title: "", ticks: across }}
        up={beside.length ? { title: "", ticks: up } : null}
        tickSize={layout.isFigure ? LABEL_TYPE["font-size"] : undefined}
      />
      <g class="caw-axis-titles" {...LABEL_TYPE} fill={ink}>
        <g transform={`translate(${margin.left} ${firstLine})`}>
          <Title lines={under} middle={(isTight ? end : frame.width) / 2} end={end} />
        </g>
        <g transform={`translate(0 ${foot}) rotate(-90)`}>
          <Title lines={beside} middle={frame.height / 2} end={frame.height} />
        </g>
      </g>
    </>
  );
}

function Title({ lines, middle, end }: { lines: AxisTitle[]; middle: number; end: number }) {
  const texts = lines.flatMap(({ text, low, high }, n) => {
    const y = TITLE_LINE * n + 11;
    return [
      { words: low, x: 0, y, "text-anchor": "start" },
      { words: text, x: middle, y, "text-anchor": "middle" },
      { words: high, x: end, y, "text-anchor": "end" },
    ];
  });
  return (
    <>
      {texts.map(
        ({ words, ...place }, n) =>
          words && (
            <text key={n} {...place}>
              {words}
            </text>
          ),
      )}
    </>
  );
}

/** Buttons that lie over the axes' titles, to name them. A turned axis is no dimension, and has none. */
export function AxisButtons({ map: { session, layout } }: MapProps) {
  const [{ width, height }, margin] = [layout.area.value, layout.margin.value];
  const [under, beside] = layout.titles.value.map((lines) => TITLE_LINE * lines.length + 2);
  const boxes = [
    { left: margin.left, bottom: -1, width: width - ZOOM_BUTTONS, height: under },
    { left: -1, top: margin.top, width: beside, height },
  ];
  const places = [
    { x: margin.left + width / 2, y: height + margin.bottom - under },
    { x: 150, y: height / 2 + 50 },
  ];
  return (
    <>
      {layout.plane.value.map(
        (dim, axis) =>
          !turnedTitle(session, axis) && (
            <div key={axis} class="caw-axis-name" style={inPixels(boxes[axis])}>
              <Button
                kind="words"
                label={`Name dimension ${dim} and its ends`}
                onClick={() => {
                  const subject = { dim, upright: axis === 1, at: places[axis] };
                  session.stateOf(Editing).open.value = { kind: "axis", ...subject };
                }}
              >
                {null}
              </Button>
            </div>
          ),
      )}
    </>
  );
}
