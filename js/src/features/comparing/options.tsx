// The controls for a canonical analysis's site scores, and for joining a variable's levels.

import type { Session } from "../../state/session";
import { Select } from "../../ui/fields";
import type { View } from "../../wire/messages";

export function LinkOptions({ session }: { session: Session }) {
  const { scene, view } = session;
  const { averages, levels } = scene.links;
  if (!averages && !levels.length) return null;
  return (
    <div>
      {averages && (
        <label>
          Sites as
          <Select
            value={view.sites.value}
            choices={[
              ["weighted_averages", "weighted averages"],
              ["fitted", "fitted"],
              ["both", "both"],
            ]}
            onChange={(sites) => session.reframe({ sites: sites as View["sites"] })}
          />
        </label>
      )}
      {levels.length > 0 && (
        <label>
          Join the levels of
          <Select
            value={view.join_levels.value[0] ?? ""}
            choices={[
              ["", "nothing"],
              ...levels.map((each): [string, string] => [each.name, each.title]),
            ]}
            onChange={(name) => session.set({ join_levels: name ? [name] : [] })}
          />
        </label>
      )}
    </div>
  );
}
