// How many dimensions are more than chance. A test that simulates waits until the map is drawn.

import { untracked, useSignalEffect } from "@preact/signals";
import type { Session } from "../../state/session";

/** `null` if no test can tell, or the kernel has yet to run it. */
export function useBeyondChance(session: Session): number | null {
  const { store } = session;
  useSignalEffect(() => {
    if (store.live && store.untested.value === session.scene.id) {
      untracked(() => store.ask({ kind: "chance" }));
    }
  });
  return store.beyondChance.value;
}
