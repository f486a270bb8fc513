import type { Point, Scene } from "../state/scene";
import type { Session } from "../state/session";
import { onlyPoint } from "../state/view";
import { Button } from "../ui/button";
import { quoted } from "../ui/words";
import type { Request } from "../wire/outbox";

const HINTS: Record<string, string> = {
  active: "It shapes the map",
  supplementary: "It is taken out of the table, and placed on the map afterwards",
  passive: "It stays in the masses and the profiles, but does not shape the map",
};

/** The other roles that a point can take, each with its request. */
function changesOf(scene: Scene, { set, index }: Point): [string, Request][] {
  const active = index < set.active;
  if (scene.can_supplement) {
    const to = (passive: boolean): Request => ({
      kind: "supplement",
      side: set.side,
      point: index,
      passive,
    });
    if (!active) return [["active", to(index < set.whole)]];
    return [
      ["supplementary", to(false)],
      ["passive", to(true)],
    ];
  }
  const variables = set.side === "columns" ? (scene.survey?.variables ?? []) : [];
  return variables.flatMap(({ role, levels }, variable): [string, Request][] => {
    const level = role === "active" ? levels.findIndex(({ point }) => point === index) : -1;
    const request: Request = { kind: "passive", variable, levels: [level], passive: active };
    return level < 0 ? [] : [[active ? "passive" : "active", request]];
  });
}

/** Takes the selected point out of the analysis, or puts it back. */
export function Role({ session }: { session: Session }) {
  const { scene, store } = session;
  const point = onlyPoint(scene, session.shared.view.selection.value);
  if (!point || !store.live) return null;
  const name = quoted(point.set.short_labels[point.index] ?? point.set.labels[point.index]);
  return (
    <div class="caw-group caw-role">
      {changesOf(scene, point).map(([role, request], n) => (
        <Button
          key={n}
          kind="framed"
          label={`Make ${name} ${role}`}
          hint={HINTS[role]}
          off={store.waiting.value}
          onClick={() => store.tell(request)}
        >
          {n ? role : `Make ${name} ${role}`}
        </Button>
      ))}
    </div>
  );
}
