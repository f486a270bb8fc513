// What each of the map's axes opposes, which the Profile pane shows while nothing is selected.

import { computed } from "@preact/signals";
import { sum } from "d3-array";
import { pointLook } from "../../map/points";
import { axisNames } from "../../map/wording";
import { planeOf, signOf } from "../../state/axes";
import { largest } from "../../state/measures";
import { keyOf, type MapSet, type Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { selectionOf } from "../../state/view";
import { Swatch } from "../../ui/mark";
import { choose } from "../../ui/selector";
import { useTheme } from "../../ui/theme";
import { briefLabel, counted, percent } from "../../ui/words";
import { CopyAxisSummary } from "./copy-summary";

/** About so many letters name the points at each end. The copied table has them all. */
const LETTERS = 64;
const ENDS = [
  ["← Left", "→ Right"],
  ["↓ Bottom", "↑ Top"],
];

/** No more of a set are looked at for one end. */
const MOST_NAMED = 12;

/** The points above the mean contribution at one end of a dimension: the chief ones, and how many. */
function poleOf(set: MapSet, dim: number, sign: number) {
  const standard = set.base[dim];
  const shares = new Float64Array(set.active);
  let count = 0;
  for (let i = 0; i < set.active; i++) {
    const share = set.weight[i] * standard[i] ** 2;
    if (sign * standard[i] <= 0 || share * set.active <= 1 + 1e-9) continue;
    shares[i] = share;
    count++;
  }
  const chief = largest(shares, MOST_NAMED, (i) => shares[i] > 0);
  return { count, chief: chief.map((index) => ({ set, index, contribution: shares[index] })) };
}

/** By axis, end and set. They are kept, since the pane comes and goes as the pointer moves. */
class Poles {
  readonly all = computed(() => {
    const { scene, view } = this.session;
    const sets = scene.reading_order
      .map((side) => scene.sets[side])
      .filter((set) => !set.individuals);
    return planeOf(view).map((dim) =>
      [-1, 1].map((end) => sets.map((set) => poleOf(set, dim, end * signOf(view, dim)))),
    );
  });

  constructor(private readonly session: Session) {}
}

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
  const { view } = session;
  const [name, ...endNames] = axisNames(session, dim);
  // On a turned map, a dimension no longer runs from left to right.
  const ends = view.plane.value ? ["− Negative", "+ Positive"] : ENDS[axis];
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
      {session.stateOf(Poles).all.value[axis].map((bySet, n) => {
        const named = bySet.flatMap(({ chief }) => fitting(chief, LETTERS / bySet.length));
        const more = sum(bySet, ({ count }) => count) - named.length;
        return (
          <p key={n}>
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
