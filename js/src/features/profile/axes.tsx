// What each of the map's axes opposes, which the Profile pane shows while nothing is selected.

import { useMemo } from "preact/hooks";
import { pointLook } from "../../map/points";
import { axisNames } from "../../map/wording";
import { planeOf, signOf } from "../../state/axes";
import { keyOf, type Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { selectionOf } from "../../state/view";
import { Swatch } from "../../ui/mark";
import { choose } from "../../ui/selector";
import { useTheme } from "../../ui/theme";
import { briefLabel, counted, percent } from "../../ui/words";
import { aboveMean } from "./axis-summary";
import { CopyAxisSummary } from "./copy-summary";

/** About so many letters name the points at each end. The copied table has them all. */
const LETTERS = 64;
const ENDS = [
  ["← Left", "→ Right"],
  ["↓ Bottom", "↑ Top"],
];

export function AxesSummary({ session }: { session: Session }) {
  return (
    <div class="caw-plot">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="caw-axes" tabIndex={0} role="group" aria-label="What the axes oppose">
        {planeOf(session.view).map((dim, axis) => (
          <Dimension key={dim} session={session} dim={dim} axis={axis} />
        ))}
      </div>
    </div>
  );
}

/** The first point, and as many more as so many letters can name. */
function fitting<Each extends Point>(points: Each[], letters: number): Each[] {
  let used = 0;
  const over = points.findIndex((point, n) => {
    used += briefLabel(point).length + 3;
    return n > 0 && used > letters;
  });
  return over < 0 ? points : points.slice(0, over);
}

function Dimension({ session, dim, axis }: { session: Session; dim: number; axis: number }) {
  const theme = useTheme();
  const { scene, view } = session;
  const [name, ...endNames] = axisNames(session, dim);
  // On a turned map, a dimension no longer runs from left to right.
  const ends = view.plane.value ? ["− Negative", "+ Positive"] : ENDS[axis];
  const sets = scene.reading_order
    .map((side) => scene.sets[side])
    .filter((set) => !set.individuals);
  const summaries = useMemo(
    () => sets.map((set) => ({ set, lines: aboveMean(set, dim, signOf(view, dim)) })),
    [scene, dim, signOf(view, dim)],
  );
  const pointsAt = (sign: number) => {
    const bySet = summaries.map(({ set, lines }) =>
      lines.filter((line) => sign * line.coordinate > 0).map((line) => ({ set, ...line })),
    );
    const named = bySet.flatMap((some) => fitting(some, LETTERS / sets.length));
    return { named, more: bySet.flat().length - named.length };
  };
  const select = (point: Point) => (event: MouseEvent) =>
    choose(session, selectionOf([point]), event);
  return (
    <div>
      <p class="caw-axis-heading">
        <b>
          Dimension {dim}
          {name && `: ${name}`}
        </b>
        <CopyAxisSummary session={session} dim={dim} />
      </p>
      {[-1, 1].map((sign, n) => {
        const { named, more } = pointsAt(sign);
        return (
          <p key={sign}>
            <span class="caw-end">
              {ends[n]}
              {endNames[n] && `, ${endNames[n]}`}:
            </span>{" "}
            {named.map((point) => (
              // biome-ignore lint/a11y: a shortcut for the pointer. The map and the list take keys.
              <span
                key={keyOf(point)}
                class="caw-maker"
                title={`Contributes ${percent(point.contribution)} of this dimension`}
                onClick={select(point)}
              >
                <Swatch {...pointLook(theme, session, point)} />
                <bdi>{briefLabel(point)}</bdi>{" "}
              </span>
            ))}
            {more > 0 && <span class="caw-end">and {counted(more)} more</span>}
            {!named.length && <span class="caw-end">no point above the mean contribution</span>}
          </p>
        );
      })}
    </div>
  );
}
