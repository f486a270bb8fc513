// The last step: the explorer's own map, beside the coordinates that it plots.

import { Reset } from "../../features/revise/controls";
import { Revise } from "../../features/revise/drag";
import { Caption, DragStatus, MapPane } from "../../map/map";
import { MapParts } from "../../map/parts";
import { coordinate, planeOf, scaledAxis } from "../../state/axes";
import { type MapSet, samePoint } from "../../state/scene";
import { Session } from "../../state/session";
import { Store } from "../../state/store";
import { fixed } from "../../ui/words";
import type { View } from "../../wire/messages";
import { type SceneMessage, SIDES } from "../../wire/messages";
import { Label } from "./table";

/** A map whose moves stay in this view. */
export function mapOf(scene: SceneMessage, view: View): MapParts | null {
  const history = { steps: [], at: -1, fields: ["revision"] };
  const state = { scene_id: scene.id, view, history, receipts: {}, datasets: null, warnings: [] };
  const store = new Store({ scene, cells: null, state });
  const shared = store.shared.peek();
  return shared && new MapParts(new Session(store, shared), { revise: Revise });
}

export function MapStep({ map, precision }: { map: MapParts; precision: number }) {
  const { session } = map;
  return (
    <>
      <div class="caw-mapped-step">
        <MapPane map={map}>
          <Caption map={map} />
        </MapPane>
        <section class="caw-coordinates" aria-label="Principal coordinates">
          {SIDES.map((side) => (
            <Coordinates key={side} {...{ session, precision }} set={session.scene.sets[side]} />
          ))}
        </section>
      </div>
      <div class="caw-closing">
        <DragStatus map={map} />
        <Reset session={session} />
      </div>
    </>
  );
}

/** The map of a table with no association. */
export function AllAtTheOrigin() {
  return (
    <svg
      class="caw-origin"
      viewBox="-200 -100 400 200"
      role="img"
      aria-label="Every point at the origin"
    >
      <path d="M-200 0H200M0-100V100" />
      <path class="caw-of-columns" d="M0-12 10.4 6H-10.4Z" />
      <circle class="caw-of-rows" r="4.5" />
      <text x="14" y="-10">
        Every row and every column
      </text>
    </svg>
  );
}

interface Props {
  session: Session;
  set: MapSet;
  precision: number;
}

function Coordinates({ session, set, precision }: Props) {
  const plane = planeOf(session.view);
  const revision = session.revision.value;
  const axes = plane.map((dim) => scaledAxis(revision, session.view, set, dim));
  const pointed = session.drag.value?.point ?? session.hovered.value;
  const selected = session.selected.value[set.side];
  return (
    <table class="caw-figures" onPointerLeave={() => session.hover(null)}>
      <thead>
        <tr>
          <th class="caw-quiet" scope="col">
            <Label text={set.legend} />
          </th>
          {plane.map((dim) => (
            <th key={dim} scope="col">
              {revision.lastMove ? "Revised" : "Principal"} {dim}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {set.labels.map((label, index) => (
          <tr
            key={index}
            data-tone={selected.has(index) || samePoint(pointed, { set, index }) ? 1 : undefined}
            onPointerEnter={() => session.hover({ set, index })}
          >
            <th class={`caw-of-${set.side}`} scope="row">
              <Label text={label} />
            </th>
            {axes.map((axis, k) => (
              <td key={k}>{fixed(coordinate(axis, index), precision)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
