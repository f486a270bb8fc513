import { useComputed } from "@preact/signals";
import type { Session } from "../../state/session";
import { Button, Icon } from "../../ui/button";
import { figure } from "../../ui/words";
import { Inquiry, labelOf } from "./inquiry";

interface Props {
  session: Session;
}

const MOST_WEIGHT = 3;
/** Every locked cell is named in each message, so a longer line cannot be locked at once. */
const MOST_LOCKED_AT_ONCE = 2000;

/** Makes the supposed counts the table's own. */
export function UseCounts({ session }: Props) {
  const { store, shared } = session;
  if (!store.live || !shared.view.supposed.value.points.length) return null;
  return (
    <Button
      kind="framed"
      hint="Write the supposed counts into the table, as whole numbers if its counts are whole"
      off={store.waiting.value}
      onClick={() => session.stateOf(Inquiry).accept()}
    >
      Use these counts
    </Button>
  );
}

/** Fades the point out of the analysis, or makes it heavier. */
export function WeightSlider({ session }: Props) {
  const inquiry = session.stateOf(Inquiry);
  const weight = useComputed(() => inquiry.supposition.value?.weight ?? 1).value;
  const point = inquiry.point.value;
  if (!point || !inquiry.editable.value) return null;
  const words = weight ? `${figure(weight)}×` : "none";
  const drop = () => inquiry.drop();
  // A key that is held down is one gesture, though the browser calls each of its steps a change.
  return (
    <label class="caw-weight">
      Weight
      <input
        type="range"
        min={0}
        max={MOST_WEIGHT}
        step={0.05}
        value={weight}
        aria-label={`Weight of ${labelOf(point)}`}
        aria-valuetext={words}
        onInput={(event) => inquiry.weigh(event.currentTarget.valueAsNumber)}
        onKeyDown={(event) => {
          event.currentTarget.dataset.keyed = "true";
        }}
        onKeyUp={(event) => {
          delete event.currentTarget.dataset.keyed;
          drop();
        }}
        onChange={(event) => event.currentTarget.dataset.keyed || drop()}
        onPointerUp={drop}
        onBlur={drop}
      />
      <span>{words}</span>
    </label>
  );
}

/** Locks one cell of the profile; without `cell`, all of them. */
export function Lock({ session, cell }: Props & { cell?: number }) {
  const inquiry = session.stateOf(Inquiry);
  const line = inquiry.line.value;
  const locked = useComputed(() => {
    const cells = inquiry.supposition.value?.locked ?? [];
    if (cell !== undefined) return cells.includes(cell);
    return cells.length === inquiry.line.value?.counts.length;
  }).value;
  if (!line || (cell === undefined && line.counts.length > MOST_LOCKED_AT_ONCE)) return null;
  const name = cell === undefined ? "every cell" : labelOf({ set: line.over, index: cell });
  const toggle = () => {
    if (cell === undefined) inquiry.lockOnly(locked ? [] : [...line.counts.keys()]);
    else inquiry.lock(cell, !locked);
  };
  return (
    <Button kind="lock" label={`Lock ${name}`} pressed={locked} onClick={toggle}>
      <Icon name={locked ? "locked" : "unlocked"} />
    </Button>
  );
}
