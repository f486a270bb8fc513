import { statusOf } from "../features/revise/status";
import { Caption } from "../map/map";
import type { MapProps } from "../map/parts";
import type { Session } from "../state/session";
import { Button } from "../ui/button";
import { Problem } from "../ui/pane";
import { Role } from "./role";
import { Warnings } from "./warnings";

export function Footer({ map }: MapProps) {
  const { session } = map;
  const { store } = session;
  return (
    <div class="caw-footer">
      <Caption map={map} />
      {store.waiting.value && <span class="caw-note caw-late">Waiting for the kernel…</span>}
      <Role session={session} />
      <Status session={session} besideFit={session.view.panes.value.includes("fit")} />
      <Problem text={store.error.value} />
      <Warnings store={store} />
    </div>
  );
}

export function Status({ session, besideFit }: { session: Session; besideFit?: boolean }) {
  const { event, cost, finding, doubt } = statusOf(session, besideFit);
  return (
    // While it is busy, a screen reader waits for the end of the gesture.
    <p class="caw-status" role="status" aria-busy={session.drag.value !== null}>
      <b>{event}</b> {cost} {finding} {doubt && <span>{doubt}</span>}
    </p>
  );
}

export function Reset({ session }: { session: Session }) {
  const plan = session.shared.view.revision.value;
  return (
    <Button
      hint="Put every point back"
      off={!plan.moves.length}
      onClick={() => session.set({ revision: { ...plan, moves: [] } })}
    >
      Reset
    </Button>
  );
}
