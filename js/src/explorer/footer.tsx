import { SetBack } from "../features/turn/controls";
import { Caption, DragStatus } from "../map/map";
import type { MapProps } from "../map/parts";
import { Problem } from "../ui/pane";
import { Decisions } from "./decisions";
import { Role } from "./role";
import { Warnings } from "./warnings";

export function Footer({ map }: MapProps) {
  const { session } = map;
  const { store } = session;
  return (
    <div class="caw-footer">
      <Caption map={map} />
      {store.waiting.value && <span class="caw-note caw-late">Waiting for the kernel…</span>}
      {map.drag.value.controls?.()}
      <SetBack session={session} />
      <Role session={session} />
      <DragStatus map={map} />
      <Problem text={store.error.value} />
      <Decisions session={session} />
      <Warnings store={store} />
    </div>
  );
}
