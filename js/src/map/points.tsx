// The points that are elements, their labels, and the crowds behind them.

import { labelBox, overlap } from "../draw/labels";
import { crowdStyle, type Layer, layerOf, selectedLayer, selectedStyle } from "../draw/raster";
import { LABEL_TYPE } from "../draw/ruler";
import { colourOf, type Theme } from "../draw/theme";
import { groupColour } from "../state/groups";
import { keyOf, type MapSet, nameOf, type Point, samePoint } from "../state/scene";
import type { Session } from "../state/session";
import { isAbout } from "../state/supposed";
import { Beyond, HaloText, LabelText, Mark, Ring } from "../ui/mark";
import { useTheme } from "../ui/theme";
import { ColumnAxis } from "./calibration";
import type { PlacedMark } from "./marks";
import type { MapParts, MapProps } from "./parts";

export function pointColour(theme: Theme, session: Session, { set, index }: Point): string {
  const { palette, colour } = session.looks.value[set.side];
  return colourOf(theme, palette, colour[index]);
}

export function groupsColour(theme: Theme, session: Session, set: MapSet, code: number): string {
  return colourOf(theme, session.looks.value[set.side].palette, groupColour(set, code));
}

/** A point's mark, but for its size. */
export function pointLook(theme: Theme, session: Session, point: Point) {
  const { set, index } = point;
  const supposed = session.shared.view.supposed.value.points;
  return {
    side: set.side,
    colour: pointColour(theme, session, point),
    hollow: index >= set.active || supposed.some((each) => !each.weight && isAbout(each, point)),
    group: session.groupings.value[set.side]?.codes[index],
  };
}

/** Individuals are too pale for their colour to be read as text. */
function labelColour(theme: Theme, session: Session, point: Point): string {
  const { set, index } = point;
  const pale = set.individuals && session.looks.value.rows.colour[index] === set.palette.length - 1;
  return pale && !("rows" in session.view.colors.value)
    ? theme.colours.muted
    : pointColour(theme, session, point);
}

/** The sets that are too large for every point to be an element, with their selected and lit points. */
export function crowdLayers({ session, glide, marks }: MapParts, theme: Theme): Layer[] {
  const pinned = !!session.revision.value.lastDragged && !session.view.zoom.value;
  const lit = session.lit.value;
  return glide.plotted.value
    .filter(({ set }) => set.large)
    .flatMap((plotted) => {
      const { set, look } = plotted;
      const layer = { ...layerOf(plotted, theme, crowdStyle(marks.countInView(set))), pinned };
      const only = session.view.selection.value[set.side];
      const selected = selectedLayer(layer, only, selectedStyle(only.length, layer.radius), theme);
      // Over groups, a selection would hide their colours, so there it is a halo.
      const layers =
        look.grouping && layer.radius > 2
          ? [
              { ...selected, radius: 5.5, opacity: 0.45 },
              { ...layer, radius: 2.8, opacity: 0.7 },
            ]
          : [layer, selected];
      if (lit?.set !== set) return layers;
      const style = { ...selectedStyle(lit.points.length, 0), radius: Math.min(layer.radius, 1.9) };
      return [
        ...layers,
        { ...selected, ...style, look, only: lit.points, palette: [theme.colours.ink] },
      ];
    });
}

/** How the marks stand out from one another, as the user selects and points. */
function emphasisOf({ session, layout }: MapParts) {
  const isSelected = ({ point }: PlacedMark) =>
    session.selected.value[point.set.side].has(point.index);
  const pointed = layout.isFigure ? null : (session.drag.value?.point ?? session.hovered.value);
  const standsOut = (mark: PlacedMark) => isSelected(mark) || samePoint(mark.point, pointed);
  const lit = session.lit.value;
  const hasAxis = session.stateOf(ColumnAxis).drawn.value !== null;
  const strength = (mark: PlacedMark) => {
    const { set, index } = mark.point;
    if (lit?.set === set) return lit.has?.(index) ? 1 : 0.2;
    if (standsOut(mark)) return 1;
    // Beside one column's axis, the other columns would be taken for its ticks.
    const aside = set.side === "columns" && hasAxis ? 0.25 : 1;
    const opacity = session.looks.value[set.side].opacity[index];
    return (mark.faint ? session.scene.rules.unlabelled : aside) * opacity;
  };
  return { isSelected, standsOut, strength };
}

export function Rings({ map }: MapProps) {
  const { isSelected, standsOut } = emphasisOf(map);
  return (
    <>
      {map.marks.placed.value.filter(standsOut).map((mark) => (
        <Ring
          {...mark}
          key={keyOf(mark.point)}
          radius={mark.radius + map.session.scene.rules.ring}
          selected={isSelected(mark)}
        />
      ))}
    </>
  );
}

export function Points({ map }: MapProps) {
  const { session, marks, gestures } = map;
  const theme = useTheme();
  const { isSelected, strength } = emphasisOf(map);
  const lit = session.lit.value;
  const placed = [...marks.placed.value];
  // The larger marks lie behind, so that the smaller stay in sight.
  if (session.view.size_by_mass.value) {
    placed.sort((a, b) => marks.extentOf(b.point) - marks.extentOf(a.point));
  }
  return (
    <g data-pressed={gestures.pressed.value}>
      {placed.map((mark) => {
        const { point, x, y, radius, beyond } = mark;
        const look = pointLook(theme, session, point);
        if (lit?.set === point.set && lit.has?.(point.index)) look.colour = theme.colours.ink;
        return (
          <g
            key={keyOf(point)}
            class="caw-point"
            role="button"
            tabindex={0}
            aria-label={nameOf(point)}
            aria-pressed={isSelected(mark)}
            data-point={keyOf(point)}
            transform={`translate(${x} ${y})`}
            opacity={strength(mark) * (radius > 5 ? 0.75 : 1)}
            onKeyDown={(event) => gestures.keyDown(mark, event)}
            onKeyUp={(event) => gestures.keyUp(event)}
            onFocus={(event) =>
              event.currentTarget.matches(":focus-visible") && gestures.point(point)
            }
            onBlur={() => gestures.blur()}
          >
            <circle r={Math.max(9, 1.5 * radius + 2)} fill="none" />
            {beyond === null ? (
              <Mark {...look} radius={radius} />
            ) : (
              <Beyond colour={look.colour} angle={beyond} />
            )}
          </g>
        );
      })}
    </g>
  );
}

export function PointLabels({ map }: MapProps) {
  const { session, marks } = map;
  const theme = useTheme();
  const { strength } = emphasisOf(map);
  const placed = marks.placed.value;
  // The held point's label lies on top, and those that it passes over give way.
  const held = placed.find(({ point }) => samePoint(point, session.drag.value?.point));
  const heldBox = held?.offset && labelBox(held, held.offset);
  const givesWay = (mark: PlacedMark) =>
    heldBox && mark !== held && mark.offset && overlap(heldBox, labelBox(mark, mark.offset));
  const labelled = held ? [...placed.filter((mark) => mark !== held), held] : placed;
  return (
    <HaloText class="caw-labels" {...LABEL_TYPE}>
      {labelled.map((mark) => (
        <LabelText
          key={keyOf(mark.point)}
          mark={mark}
          fill={labelColour(theme, session, mark.point)}
          fill-opacity={0.25 + 0.75 * strength(mark)}
          opacity={givesWay(mark) ? 0.2 : undefined}
          stroke-width={mark === held ? 5 : undefined}
          font-style={mark.point.index < mark.point.set.active ? undefined : "italic"}
        >
          {mark.share && !session.drag.value && (
            <tspan fill={theme.colours.ink}>{mark.share}</tspan>
          )}
        </LabelText>
      ))}
    </HaloText>
  );
}
