import { CodePanel } from "../features/export/code";
import { Exports } from "../features/export/exports";
import { Summary } from "../features/export/summary";
import { SaveButton } from "../features/keeping/save";
import { Reset } from "../features/revise/controls";
import { UseCounts } from "../features/what-if/controls";
import { EditableTitle } from "../map/editor";
import type { MapParts } from "../map/parts";
import type { Session } from "../state/session";
import { withItem } from "../state/view";
import { Button, Icon } from "../ui/button";
import { Select } from "../ui/fields";
import { Popover } from "../ui/popover";
import type { Pane } from "../wire/messages";
import { DragControl } from "./drags";
import { FullScreen } from "./fullscreen";
import { OptionsPanel } from "./options";
import { panes } from "./panes";

const SCALINGS: Record<string, string> = { row: "Row principal", column: "Column principal" };

/** These take turns, since together they leave the map no room. */
const LISTS: Pane[] = ["variables", "list"];

const scalingName = (name: string) =>
  SCALINGS[name] ?? name[0].toUpperCase() + name.slice(1).replace("-", " ");

export function Toolbar({ map, onOpen }: { map: MapParts; onOpen(): void }) {
  const { session } = map;
  const { scene, view, store } = session;
  const open = view.panes.value;
  const toggle = (name: Pane) => {
    const opening = !open.includes(name);
    const kept =
      opening && LISTS.includes(name) ? open.filter((each) => !LISTS.includes(each)) : open;
    session.set({ panes: withItem(kept, name, opening) });
  };
  return (
    <div class="caw-toolbar">
      <div class="caw-about">
        <EditableTitle session={session} />
        <UseCounts session={session} />
        <Summary session={session} />
      </div>
      <div class="caw-group">
        {store.datasets.value && <Button onClick={onOpen}>Open</Button>}
        {panes.map(
          ({ name, title, button }) =>
            button?.offered(session) && (
              <Button
                key={name}
                hint={button.hint}
                pressed={open.includes(name)}
                onClick={() => toggle(name)}
              >
                {title}
              </Button>
            ),
        )}
        {store.live && <Popover name="Code">{() => <CodePanel store={store} />}</Popover>}
        <Popover name="Options">{() => <OptionsPanel session={session} />}</Popover>
        <Popover name="Export">{(close) => <Exports map={map} onDone={close} />}</Popover>
        <SaveButton store={store} />
        <FullScreen />
      </div>
      <div class="caw-tools">
        <Select
          aria-label="Scaling"
          title="Scaling"
          value={view.scaling.value}
          choices={Object.keys(scene.scalings).map((name) => [name, scalingName(name)])}
          onChange={(scaling) => session.reframe({ scaling, magnify: {} })}
        />
        <Dimensions session={session} />
        <DragControl map={map} />
        <UndoButtons session={session} />
      </div>
    </div>
  );
}

function Dimensions({ session }: { session: Session }) {
  const dims = session.view.dims.value;
  const toggle = (dim: number) => {
    const next = withItem(dims, dim, !dims.includes(dim));
    // An order that was chosen in Python, such as (2, 1), is kept.
    if (dims.every((each, n) => !n || each > dims[n - 1])) next.sort((a, b) => a - b);
    if (next[0] === dims[0] && next[1] === dims[1]) session.set({ dims: next });
    else if (next.length) session.reframe({ dims: next, plane: null });
  };
  return (
    <div class="caw-group caw-dimensions" role="group" aria-label="Dimensions">
      <span>Dimensions</span>
      {session.shared.revision.value.scene.dimension_titles.map((title, k) => (
        <Button
          key={k}
          label={`Dimension ${k + 1}`}
          hint={`${title}. The first two chosen make the map.`}
          kind={dims.slice(0, 2).includes(k + 1) ? "mapped" : undefined}
          pressed={dims.includes(k + 1)}
          onClick={() => toggle(k + 1)}
        >
          {k + 1}
        </Button>
      ))}
    </div>
  );
}

function UndoButtons({ session }: { session: Session }) {
  const { store } = session;
  return (
    <div class="caw-group">
      <Button
        label="Undo"
        hint="Undo (Ctrl+Z)"
        off={!store.canUndo.value}
        onClick={() => store.stepHistory(-1)}
      >
        <Icon name="undo" />
      </Button>
      <Button
        label="Redo"
        hint="Redo (Ctrl+Shift+Z)"
        off={!store.canRedo.value}
        onClick={() => store.stepHistory(1)}
      >
        <Icon name="redo" />
      </Button>
      <Reset session={session} />
    </div>
  );
}
