// The points that are elements, their labels, and the crowds behind them.

import { dotsFor, type Layer, pickedDots } from "../../draw/raster";
import { TEXT_SIZE } from "../../draw/ruler";
import { SHAPES, through } from "../../draw/shapes";
import { colourOf, type Theme } from "../../draw/theme";
import { labelBox, leader } from "../../model/labels";
import { CROWD } from "../../model/looks";
import { keyOf, nameOf, type Point, samePoint } from "../../model/scene";
import type { Session } from "../../model/session";
import { Beyond, Lettering, Mark, Ring } from "../../parts/mark";
import { useTheme } from "../../parts/theme";
import type { Actor } from "./cast";
import type { MapParts, MapProps } from "./parts";

export function pointColour(theme: Theme, session: Session, { set, index }: Point): string {
  return colourOf(theme, set.side, session.looks.value[set.side].colour[index]);
}

/** The sets that are too large for every point to be an element, then their selected points. */
export function crowdLayers({ session, glide, cast }: MapParts, theme: Theme): Layer[] {
  const pinned = !!session.revision.value.lastMove && !session.view.zoom.value;
  return glide.spots.value
    .filter(({ set }) => set.count > CROWD)
    .flatMap(({ set, look, x, y }) => {
      const { radius, opacity } = dotsFor(cast.crowds.value.get(set) ?? 0);
      const common = { x, y, shape: SHAPES[set.side], pinned };
      const only = session.view.selection.value[set.side];
      return [
        {
          ...common,
          radius,
          opacity,
          look,
          palette: theme.palettes[set.side],
          hollowFrom: set.active,
        },
        { ...common, ...pickedDots(only.length, radius), only, palette: [theme.colours.pick] },
      ];
    });
}

export function Points({ map }: MapProps) {
  const { session, cast, hands } = map;
  const theme = useTheme();
  const actors = cast.actors.value;
  const isSelected = ({ point }: Actor) => session.selected.value[point.set.side].has(point.index);
  const pointed = session.drag.value?.point ?? session.hovered.value;
  const strength = (actor: Actor) => {
    const { set, index } = actor.point;
    const stands = isSelected(actor) || samePoint(actor.point, pointed);
    return stands ? 1 : session.looks.value[set.side].opacity[index];
  };
  const leaders = actors.flatMap(({ x, y, radius, width, offset, beyond }) => {
    const line = offset && beyond === null && leader(x, y, radius, labelBox(x, y, width, offset));
    return line ? [through([line.slice(0, 2), line.slice(2)])] : [];
  });
  return (
    <>
      <path d={leaders.join("")} stroke={theme.colours.muted} stroke-width={0.6} opacity={0.8} />
      {actors
        .filter((actor) => isSelected(actor) || samePoint(actor.point, pointed))
        .map((actor) => (
          <Ring
            key={keyOf(actor.point)}
            x={actor.x}
            y={actor.y}
            radius={actor.radius + 4}
            selected={isSelected(actor)}
          />
        ))}
      <Lettering class="caw-labels" font-size={TEXT_SIZE}>
        {actors.map(
          (actor) =>
            actor.offset && (
              <text
                key={keyOf(actor.point)}
                x={actor.x + actor.offset[0]}
                y={actor.y + actor.offset[1] + 4}
                fill={pointColour(theme, session, actor.point)}
                fill-opacity={0.25 + 0.75 * strength(actor)}
                font-style={actor.point.index < actor.point.set.active ? undefined : "italic"}
              >
                {actor.text}
                {actor.share && !session.drag.value && (
                  <tspan fill={theme.colours.ink}>{actor.share}</tspan>
                )}
              </text>
            ),
        )}
      </Lettering>
      <g data-pressed={hands.pressed.value}>
        {actors.map((actor) => {
          const { point, x, y, radius, beyond } = actor;
          const colour = pointColour(theme, session, point);
          return (
            <g
              key={keyOf(point)}
              class="caw-point"
              role="button"
              tabindex={0}
              aria-label={nameOf(point)}
              aria-pressed={isSelected(actor)}
              data-point={keyOf(point)}
              transform={`translate(${x} ${y})`}
              opacity={strength(actor) * (radius > 5 ? 0.75 : 1)}
              onKeyDown={(event) => hands.keyDown(actor, event)}
              onKeyUp={(event) => hands.keyUp(event)}
              onFocus={(event) =>
                event.currentTarget.matches(":focus-visible") && hands.point(point)
              }
              onBlur={() => hands.blur()}
            >
              <circle r={Math.max(9, 1.5 * radius + 2)} fill="none" />
              {beyond === null ? (
                <Mark
                  side={point.set.side}
                  colour={colour}
                  radius={radius}
                  hollow={point.index >= point.set.active}
                />
              ) : (
                <Beyond colour={colour} angle={beyond} />
              )}
            </g>
          );
        })}
      </g>
    </>
  );
}
