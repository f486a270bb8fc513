// The controls for what colours the map, and for the groups' outlines.

import type { Session } from "../../state/session";
import { equal } from "../../state/view";
import { Select } from "../../ui/fields";
import { SIDES, type View } from "../../wire/messages";

export function GroupOptions({ session }: { session: Session }) {
  const { scene, view, shared, groupings } = session;
  const given = shared.groups.value?.given;
  const by = view.color_by.value;
  const sources: [View["color_by"], string][] = [
    [null, view.groups.value.length ? "kept groups" : "nothing"],
  ];
  if (given) sources.push([{ side: given.side, count: null }, given.title || "given groups"]);
  if (typeof by === "object" && by?.count) sources.push([by, "clusters"]);
  for (const { name, title } of scene.sets.rows.groupings) sources.push([name, title]);
  const grouped = SIDES.some((side) => groupings.value[side]);
  if (sources.length < 2 && !grouped) return null;
  return (
    <div>
      <label>
        Colour by
        <Select
          value={sources.findIndex(([source]) => equal(source, by))}
          choices={sources.map(([, words], n) => [n, words])}
          onChange={(n) => session.colourBy(sources[Number(n)][0])}
        />
      </label>
      <label>
        Outlines
        <Select
          value={view.outlines.value ?? ""}
          choices={[
            ["ellipses", "ellipses"],
            ["hulls", "hulls"],
            ["", "none"],
          ]}
          disabled={!grouped}
          onChange={(kind) => session.set({ outlines: (kind || null) as View["outlines"] })}
        />
      </label>
    </div>
  );
}
