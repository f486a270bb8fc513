import type { Session } from "../model/session";
import { Button } from "../parts/button";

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
