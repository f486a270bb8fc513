import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Session } from "../model/session";
import type { SharedState, Store } from "../model/store";
import { NOTHING, type Pane } from "../model/view";
import { FitPane } from "../panes/fit";
import { ListPane } from "../panes/list";
import { MapPane } from "../panes/map/map";
import { MapParts } from "../panes/map/parts";
import { ResidualsPane } from "../panes/residuals";
import { SheetPane } from "../panes/sheet";
import { SpinPane } from "../panes/spin";
import { withCommand } from "../parts/modifiers";
import { Footer } from "./footer";
import { Opener } from "./opener";
import { Toolbar } from "./toolbar";

export function Explorer({ store }: { store: Store }) {
  const [opening, setOpening] = useState(false);
  const shared = store.shared.value;
  if (!shared || opening) {
    return <Opener store={store} onDone={() => setOpening(false)} />;
  }
  return <Spreadplot store={store} shared={shared} onOpen={() => setOpening(true)} />;
}

interface Props {
  store: Store;
  shared: SharedState;
  onOpen(): void;
}

function Spreadplot({ store, shared, onOpen }: Props) {
  const map = useMemo(() => new MapParts(new Session(store, shared)), [store, shared]);
  const { session } = map;
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // The focus may rest on the widget's root, which is outside this component.
    const root = body.current?.closest<HTMLElement>(".caw");
    const listener = (event: KeyboardEvent) => shortcut(session, event);
    root?.addEventListener("keydown", listener);
    return () => root?.removeEventListener("keydown", listener);
  }, [session]);

  const shows = (pane: Pane) => session.view.panes.value.includes(pane);
  const residuals = shows("residuals") && shared.cells.value !== null;
  const spin = shows("spin") && session.scene.singular.length > 2;
  return (
    <>
      <Toolbar map={map} onOpen={onOpen} />
      <div class="caw-body" ref={body}>
        <MapPane map={map} />
        {(shows("fit") || residuals || spin) && (
          <div class="caw-side">
            {shows("fit") && <FitPane session={session} />}
            {residuals && <ResidualsPane session={session} />}
            {spin && <SpinPane session={session} />}
          </div>
        )}
        {shows("list") && <ListPane session={session} />}
      </div>
      <Footer session={session} />
      {shows("table") && <SheetPane session={session} />}
    </>
  );
}

function shortcut(session: Session, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if ((event.target as Element).matches("input[type=search], input[type=number]")) return;
  if (withCommand(event) && (key === "z" || key === "y")) {
    event.preventDefault();
    if (!session.drag.peek()) session.store.stepHistory(key === "y" || event.shiftKey ? 1 : -1);
  } else if (key === "escape") {
    session.set({ selection: NOTHING });
  }
}
