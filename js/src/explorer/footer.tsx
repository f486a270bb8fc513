import { Status } from "../features/revise/controls";
import { Caption } from "../map/map";
import type { MapProps } from "../map/parts";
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
