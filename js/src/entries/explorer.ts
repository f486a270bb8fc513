// The explorer under anywidget: one store for each model, shared by its views.

import type { AnyWidget } from "@anywidget/types";
import { mountExplorer } from "../explorer/mount";
import { firstCopy } from "../hosts/copies";
import { type Snapshot, Store } from "../state/store";
import { traitReader } from "../wire/buffers";
import type { RequestBatch } from "../wire/outbox";

interface Traits {
  _scene: Snapshot["scene"];
  _cells: Snapshot["cells"];
  _lines: Snapshot["lines"];
  _groups: Snapshot["groups"];
  _state: Snapshot["state"];
  _requests: RequestBatch;
}

const explorer: AnyWidget<Traits> = () => {
  let store: Store;
  return {
    initialize({ model }) {
      const read = traitReader<Traits>(model);
      const snapshot = () => ({
        scene: read("_scene"),
        cells: read("_cells"),
        lines: read("_lines"),
        groups: read("_groups"),
        state: read("_state"),
      });
      store = new Store(snapshot(), (requests) => {
        model.set("_requests", requests);
        model.save_changes();
      });
      for (const name of ["_scene", "_cells", "_lines", "_groups", "_state"]) {
        model.on(`change:${name}`, () => store.receive(snapshot()));
      }
    },
    render: ({ el }) => mountExplorer(el, store),
  };
};

export default firstCopy(explorer);
