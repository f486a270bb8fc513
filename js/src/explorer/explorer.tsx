import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { KeepingNotices } from "../features/keeping/save";
import { Opener } from "../features/open/opener";
import { Question } from "../features/question/question";
import { MapPane } from "../map/map";
import { MapParts } from "../map/parts";
import { Session } from "../state/session";
import type { SharedState, Store } from "../state/store";
import { NOTHING } from "../state/view";
import { withCommand } from "../ui/events";
import { DRAGS } from "./drags";
import { Footer } from "./footer";
import { type Place, panes } from "./panes";
import { Toolbar } from "./toolbar";

export function Explorer({ store }: { store: Store }) {
  const [opening, setOpening] = useState(false);
  const shared = store.shared.value;
  return (
    <>
      <KeepingNotices store={store} />
      {!shared || opening ? (
        <Opener store={store} onDone={() => setOpening(false)} />
      ) : (
        <Spreadplot store={store} shared={shared} onOpen={() => setOpening(true)} />
      )}
    </>
  );
}

interface Props {
  store: Store;
  shared: SharedState;
  onOpen(): void;
}

function Spreadplot({ store, shared, onOpen }: Props) {
  const map = useMemo(() => new MapParts(new Session(store, shared), DRAGS), [store, shared]);
  const { session } = map;
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // The focus may rest on the widget's root, which is outside this component.
    const root = body.current?.closest<HTMLElement>(".caw");
    const listener = (event: KeyboardEvent) => shortcut(session, event);
    root?.addEventListener("keydown", listener);
    return () => root?.removeEventListener("keydown", listener);
  }, [session]);

  const at = (wanted: Place) =>
    panes
      .filter(({ name, place }) => place === wanted && session.view.panes.value.includes(name))
      .filter(({ applies }) => applies?.(session) ?? true)
      .map(({ name, Content }) => <Content key={name} session={session} />);
  const [left, side, far, right] = [at("left"), at("side"), at("far"), at("right")];
  const farColumn = far.length > 0 && <div class="caw-side caw-far">{far}</div>;
  // A fourth column would leave the map too little room.
  const crowded = side.length > 0 && left.length + right.length > 0;
  // A task on the table needs its question, the map and the table in sight together.
  const alone = left.length + side.length + far.length + right.length === 0;
  const tableBeside = alone && session.view.question.value !== null;
  return (
    <>
      <Question
        question={session.view.question.value}
        answers={session.view.answers.value}
        onAnswers={(answers) => session.set({ answers })}
      />
      <Toolbar map={map} onOpen={onOpen} />
      <div class="caw-body" ref={body}>
        {left}
        <MapPane map={map} />
        {side.length > 0 && <div class="caw-side">{side}</div>}
        {!crowded && farColumn}
        {right}
        {tableBeside && at("below")}
      </div>
      <Footer map={map} />
      {crowded && farColumn}
      {!tableBeside && at("below")}
    </>
  );
}

/** These have an Undo of their own. */
const FIELDS = "input[type=search], input[type=text], input[type=number], textarea";

function shortcut(session: Session, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if ((event.target as Element).matches(FIELDS)) return;
  if (withCommand(event) && (key === "z" || key === "y")) {
    event.preventDefault();
    if (!session.drag.peek()) session.store.stepHistory(key === "y" || event.shiftKey ? 1 : -1);
  } else if (key === "escape") {
    session.set({ selection: NOTHING });
  }
}
