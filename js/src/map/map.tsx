import { useComputed } from "@preact/signals";
import type { RenderableProps } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { coordinate, scaledAxis } from "../state/axes";
import { levelsOf } from "../state/groups";
import { contribution, quality } from "../state/measures";
import { directionsOf, termsOf, turned, turnedName } from "../state/plane";
import { samePoint } from "../state/scene";
import { inset } from "../ui/axes";
import { Button, Icon } from "../ui/button";
import { RasterCanvas } from "../ui/canvas";
import { Swatch } from "../ui/mark";
import { useSurface } from "../ui/pointer";
import { SelectorBox } from "../ui/selector";
import { useMeasure } from "../ui/size";
import { useTheme } from "../ui/theme";
import { Tooltip } from "../ui/tooltip";
import { figure, percent } from "../ui/words";
import { AxisButtons, MapAxes } from "./axes";
import { AxisButton, AxisReading, CalibratedAxis } from "./calibrated";
import { ColumnAxis } from "./calibration";
import { legendOf, notesOf } from "./caption";
import { Drawing } from "./drawing";
import { Editing, Editor } from "./editor";
import { GroupEntry } from "./groups";
import type { MapProps } from "./parts";
import { crowdLayers } from "./points";
import { SpreadButtons } from "./spread";
import { clearCorner } from "./variable";

export function MapPane({ map, children }: RenderableProps<MapProps>) {
  const { layout, gestures } = map;
  return (
    <section class="caw-map" aria-label="Map">
      <Legend map={map} />
      <div class="caw-plot" ref={useMeasure(layout.size)}>
        <div class="caw-zoom">
          <Button
            label="Zoom in"
            hint="Zoom in (or Ctrl and the wheel)"
            onClick={() => gestures.zoomBy(1.6)}
          >
            <Icon name="plus" />
          </Button>
          <Button label="Zoom out" onClick={() => gestures.zoomBy(1 / 1.6)}>
            <Icon name="minus" />
          </Button>
          <Button label="Show all points" onClick={() => gestures.showAll()}>
            <Icon name="frame" />
          </Button>
        </div>
        {layout.size.value && (
          <>
            <svg class="caw-layer" aria-hidden="true">
              <MapAxes map={map} />
            </svg>
            <Surface map={map} />
            <AxisButton map={map} />
            <AxisButtons map={map} />
            <Editor session={map.session} room={layout.size.value.width} />
          </>
        )}
      </div>
      {children}
    </section>
  );
}

function Surface({ map }: MapProps) {
  const { session, gestures, glide } = map;
  useLayoutEffect(() => map.start(), [map]);
  const cursor = useComputed(() => (session.drag.value ? "grabbing" : gestures.cursor.value)).value;
  return (
    <div
      class="caw-surface"
      style={{ ...inset(map.layout.margin.value), cursor }}
      data-gliding={glide.moving.value}
      ref={useSurface(gestures)}
    >
      <Crowds map={map} />
      <svg class="caw-layer" role="group" aria-label="Points. Arrow keys move the focused one.">
        <CalibratedAxis map={map} />
        {map.drag.value.underlay?.()}
        <Drawing map={map} />
        <AxisReading map={map} />
        <SelectorBox selector={gestures.selector} />
      </svg>
      <Figures map={map} />
    </div>
  );
}

function Crowds({ map }: MapProps) {
  const layers = crowdLayers(map, useTheme());
  return layers.length ? <RasterCanvas size={map.layout.area.value} layers={layers} /> : null;
}

function Figures({ map: { session, layout, gestures, marks } }: MapProps) {
  const point = gestures.described.value;
  const mark =
    point && !session.drag.value && marks.placed.value.find((each) => samePoint(each.point, point));
  if (!point || !mark || session.turning.value) return null;
  // A row's reading on the column's axis takes the place of its figures, which would cover it.
  if (point.set.side === "rows" && session.stateOf(ColumnAxis).drawn.value) return null;
  const { set, index } = point;
  const plane = layout.plane.value;
  const place = (dim: number) =>
    coordinate(scaledAxis(session.revision.value, session.view, set, dim), index);
  const shown = session.asShown(point);
  const directions = directionsOf(session.view);
  const [share, cos2] = [contribution(shown, directions), quality(shown, directions)];
  const axes = session.revision.value.scene.supposed?.axes ?? [];
  const before = session.revision.value.lastMove ? ", unmoved" : "";
  const facts: [string, string][] = [
    ["Mass", figure(shown.set.mass[index])],
    ...turned(termsOf(session.view), place).map((at, k): [string, string] => [
      turnedName(session.view, session.view.plane.value, k) ??
        `Dimension ${Math.abs(axes[plane[k] - 1] ?? plane[k])}`,
      figure(at),
    ]),
    [`Contribution${before}`, Number.isNaN(share) ? "supplementary" : percent(share)],
  ];
  const grouping = session.groupings.value[set.side];
  const level = grouping && levelsOf(grouping, index).join(", ");
  if (level) facts.unshift([grouping?.title || "Group", level]);
  if (!Number.isNaN(cos2)) facts.push([`cos²${before}`, cos2.toFixed(3)]);
  const at = clearCorner(layout, point) ?? mark;
  return <Tooltip at={at} area={layout.area.value} title={set.labels[index]} facts={facts} />;
}

function Legend({ map: { session } }: MapProps) {
  const { open } = session.stateOf(Editing);
  const under = ({ currentTarget }: MouseEvent) => {
    const { offsetLeft, offsetWidth } = currentTarget as HTMLElement;
    return { x: offsetLeft + offsetWidth / 2, y: 0 };
  };
  return (
    <div class="caw-legend">
      {legendOf(session, useTheme()).map(({ text, group = -1, owner, ...mark }) => {
        const { side, colour } = mark;
        const [key, grouping] = [side + group + text, session.groupings.value[side]];
        const edit = (name: string) => (event: MouseEvent) => {
          const shared = { colour, at: under(event) };
          open.value =
            name === side
              ? { kind: "set", set: session.scene.sets[side], ...shared }
              : { kind: "colour", name, ...shared };
        };
        if (grouping && group >= 0) {
          const entry = { session, grouping, colour, code: group };
          return <GroupEntry key={key} {...entry} onColour={edit(grouping.levels[group])} />;
        }
        const content = (
          <span key={key}>
            <Swatch {...mark} />
            <bdi>{text}</bdi>
          </span>
        );
        const hint = owner === side ? "Change its name or colour" : "Change its colour";
        return owner ? (
          <Button
            key={key}
            kind="words"
            label={`Edit ${text} in the legend`}
            hint={hint}
            onClick={edit(owner)}
          >
            {content}
          </Button>
        ) : (
          content
        );
      })}
    </div>
  );
}

export function DragStatus({ map }: MapProps) {
  const { event, text, doubt } = map.drag.value.status();
  return (
    // While it is busy, a screen reader waits for the end of the gesture.
    <p class="caw-status" role="status" aria-busy={map.session.drag.value !== null}>
      <b>{event}</b> {text} {doubt && <span>{doubt}</span>}
    </p>
  );
}

export function Caption({ map }: MapProps) {
  const text = useComputed(() => notesOf(map).join(" ")).value;
  return (
    <p class="caw-caption">
      {text} <SpreadButtons session={map.session} />
    </p>
  );
}
