// The top of Ward's tree, with a cut that colours the map.

import { useSignal } from "@preact/signals";
import { range, sum } from "d3-array";
import { groupsColour } from "../../map/points";
import { type At, clamp, type Size } from "../../math/frame";
import { shownSets } from "../../state/axes";
import { homesOf } from "../../state/groups";
import type { MapSet } from "../../state/scene";
import type { Session } from "../../state/session";
import { ARROWS } from "../../ui/events";
import { Select } from "../../ui/fields";
import { Mark } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { useSurface } from "../../ui/pointer";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { dimensionsNamed, percent } from "../../ui/words";
import type { Side, TreeMessage } from "../../wire/messages";

export function ClustersPane({ session }: { session: Session }) {
  const { scene, view, shared, store } = session;
  const chosen = useSignal("");
  const sets = shownSets(scene, view);
  const by = view.color_by.value;
  const cut = typeof by === "object" && by?.count ? by : null;
  const set = sets.find(({ side }) => side === (cut?.side ?? chosen.value)) ?? sets[0];
  const trees = shared.groups.value?.trees;
  const tree = set && trees?.[set.side];
  const choose = (name: string) => {
    chosen.value = name;
    const side = name as Side;
    const other = trees?.[side];
    if (cut) session.colourBy(typeof other === "object" ? { side, count: other.count } : null);
  };
  const choice = (
    <Select
      aria-label="Set to cluster"
      value={set?.side}
      choices={sets.map(({ side, name }) => [side, name])}
      onChange={choose}
    />
  );
  const whyNoTree = store.live
    ? "Waiting for the kernel…"
    : "This page lacks the tree of so large a set. Save it with this pane open.";
  return (
    <Pane name="Clusters" kind="clusters" aside={choice}>
      {typeof tree === "object" ? (
        <Tree {...{ session, set, tree }} cut={cut?.side === set.side ? cut.count : null} />
      ) : (
        <p class="caw-hint">{tree ?? whyNoTree}</p>
      )}
    </Pane>
  );
}

interface Props {
  session: Session;
  set: MapSet;
  tree: TreeMessage;
  /** How many clusters colour the map, if they do. */
  cut: number | null;
}

function Tree({ session, set, tree, cut }: Props) {
  const theme = useTheme();
  const size = useSignal<Size | null>(null);
  const { width, height } = size.value ?? { width: 0, height: 0 };
  const { side } = set;
  const { parents, refined } = tree;
  const [gains, most] = [[...tree.gains, tree.below], parents.length];
  const count = Math.min(cut ?? tree.count, most);
  const y = (gain: number) => height - 2 - ((height - 8) * gain) / gains[1];
  const level = y((gains[count - 1] + gains[count]) / 2);
  const cutInto = (wanted: number) => ({ side, count: clamp(wanted, 2, most) });
  const surface = useSurface({
    press: (from) => {
      let last = from;
      const cutAtPointer = () => cutInto(gains.filter((gain, k) => !k || y(gain) < last.y).length);
      const end = () => session.colourBy(cutAtPointer());
      const move = (to: At) => {
        last = to;
        if (cutAtPointer().count === cut) return;
        session.preview({ color_by: cutAtPointer(), hide_groups: [] });
      };
      const cancel = () => session.preview({ color_by: undefined, hide_groups: undefined });
      return { move, end, click: end, cancel };
    },
  });
  const onKeyDown = (event: KeyboardEvent) => {
    // The line goes the way of the arrow, so Down, like Right, makes more clusters.
    const arrowStep = ARROWS[event.key]?.find((along) => along !== 0);
    const step = { Home: -most, End: most, " ": 0 }[event.key] ?? arrowStep;
    if (step === undefined) return;
    event.preventDefault();
    session.colourBy(cutInto(count + step));
  };

  // A cluster splits off just beside its parent, so that no branches cross.
  const order = [0];
  for (let k = 1; k < most; k++) order.splice(order.indexOf(parents[k]) + 1, 0, k);
  const ends = range(most).map((k) => [((order.indexOf(k) + 0.5) * width) / most, y(0)]);
  const homes = homesOf(parents, count);
  const { muted, ink } = theme.colours;
  const colour = (k: number) => (cut ? groupsColour(theme, session, set, homes[k]) : muted);
  const roots: number[] = [];
  const branches = range(most - 1, 0, -1).map((k) => {
    if (k === count - 1) roots.push(...ends.slice(0, count).map(([x]) => x));
    const [parentX, parentY] = ends[parents[k]];
    const [childX, childY] = ends[k];
    const top = y(gains[k]);
    ends[parents[k]] = [(parentX + childX) / 2, top];
    const d = `M${parentX} ${parentY}V${top}H${childX}V${childY}`;
    return <path key={k} d={d} stroke={k < count ? muted : colour(k)} />;
  });
  const isRefined = refined && count === tree.count;
  const between = isRefined ? refined[1] : sum(gains.slice(1, count)) / tree.inertia;
  const words = `${count} ${isRefined ? "refined " : ""}clusters explain ${percent(between, 0)} of the inertia`;
  return (
    <>
      <div class="caw-plot" ref={useMeasure(size)}>
        <div
          class="caw-surface"
          ref={surface}
          role="slider"
          tabIndex={0}
          aria-label="Cut"
          aria-valuemin={2}
          aria-valuemax={most}
          aria-valuenow={count}
          aria-valuetext={words}
          title={`Ward’s method on ${dimensionsNamed(tree.dims)}, before any move. It finds clusters even in noise.`}
          onKeyDown={onKeyDown}
        >
          <svg class="caw-layer" aria-hidden="true" fill="none" stroke-width={1.3}>
            {branches}
            <path d={`M0 ${level}H${width}`} stroke={ink} stroke-dasharray="4 3" />
            {roots.map((x, k) => (
              <g key={k} transform={`translate(${x} ${level})`}>
                <Mark side={side} colour={colour(k)} group={k} radius={4.5} />
              </g>
            ))}
          </svg>
        </div>
      </div>
      <p class="caw-note">{cut ? words : "Drag the line to colour the map"}.</p>
    </>
  );
}
