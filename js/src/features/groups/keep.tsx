// Keeping the selected points as a named group.

import { useSignal } from "@preact/signals";
import type { Session } from "../../state/session";
import { NOTHING } from "../../state/view";
import { Button } from "../../ui/button";
import { isEntering } from "../../ui/events";
import { TextField } from "../../ui/fields";
import type { Side } from "../../wire/messages";

/** If a group already has the name, the points are added to it. */
export function KeepAsGroup({ session, side }: { session: Session; side: Side }) {
  const typed = useSignal("");
  const { view, groupings } = session;
  const keep = () => {
    const kept = view.groups.value;
    const named = (name: string) => kept.find((each) => each.side === side && each.name === name);
    let name = typed.value.trim();
    for (let n = 1; !name; n++) if (!named(`Group ${n}`)) name = `Group ${n}`;
    const old = named(name);
    const points = [...new Set([...(old?.points ?? []), ...view.selection.value[side]])];
    const group = { side, name, points };
    // `color_by` would cover the new group, so it is turned off.
    const coloured = groupings.value[side] && !groupings.value[side].kept;
    typed.value = "";
    session.set({
      groups: old ? kept.map((each) => (each === old ? group : each)) : [...kept, group],
      selection: NOTHING,
      ...(coloured && { color_by: null, hide_groups: [] }),
    });
  };
  return (
    <div class="caw-keep">
      <TextField
        type="text"
        aria-label="Name of the group"
        placeholder="Name these points"
        text={typed}
        onKeyDown={(event) => isEntering(event) && keep()}
      />
      <Button kind="framed" onClick={keep}>
        Keep as a group
      </Button>
    </div>
  );
}
