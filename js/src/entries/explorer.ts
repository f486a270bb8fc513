// The explorer under anywidget: one store for each model, shared by its views.

import type { AnyWidget } from "@anywidget/types";
import { signal } from "@preact/signals";
import { mountExplorer } from "../explorer/mount";
import { firstCopy } from "../hosts/copies";
import { isExported } from "../hosts/kernel";
import { type Snapshot, Store } from "../state/store";
import { traitReader } from "../wire/buffers";
import type { KeepingMessage } from "../wire/messages";
import type { RequestBatch } from "../wire/outbox";

interface Traits {
  _scene: Snapshot["scene"];
  _cells: Snapshot["cells"];
  _lines: Snapshot["lines"];
  _groups: Snapshot["groups"];
  _supposed: Snapshot["supposed"];
  _state: Snapshot["state"];
  _keeping: KeepingMessage;
  _requests: RequestBatch;
}

const explorer: AnyWidget<Traits> = () => {
  let store: Store;
  const message = signal<KeepingMessage | null>(null);
  return {
    initialize({ model }) {
      const read = traitReader<Traits>(model);
      const snapshot = () => ({
        scene: read("_scene"),
        cells: read("_cells"),
        lines: read("_lines"),
        groups: read("_groups"),
        supposed: read("_supposed"),
        state: read("_state"),
      });
      if (isExported(model)) {
        store = new Store(snapshot());
        return;
      }
      store = new Store(snapshot(), (requests) => {
        model.set("_requests", requests);
        model.save_changes();
      });
      for (const name of ["_scene", "_cells", "_lines", "_groups", "_supposed", "_state"]) {
        model.on(`change:${name}`, () => store.receive(snapshot()));
      }
      message.value = read("_keeping");
      model.on("change:_keeping", () => (message.value = read("_keeping")));
    },
    render: ({ el }) => mountExplorer(el, store, { message }),
  };
};

export default firstCopy(explorer);
