// The page that ca_widgets/widgets/page.py writes: what it holds, and the files made from it.

import { signal } from "@preact/signals";
import type { Snapshot, Store } from "../state/store";
import { equal } from "../state/view";
import { download } from "../ui/download";
import type { View } from "../wire/messages";

/** Make it before anything is drawn, while the document is still as it was written. */
export class SavedPage {
  readonly #written = document.documentElement.cloneNode(true) as HTMLElement;
  readonly snapshot: Snapshot = JSON.parse(this.#text("#snapshot") ?? "");

  constructor() {
    document.querySelector("#records button")?.addEventListener("click", () => {
      const others = "#records, #without-records, #work";
      const page = this.#pageWith(this.#text("#without-records") ?? "", others);
      download(page, `${document.title} without records`, "html");
    });
  }

  /** Gives the page's Save. From now on, closing it with unsaved labels or answers asks first. */
  keepWorkOf(store: Store): { isUnsaved(): boolean; save(): void } {
    const saved = signal(this.#changesIn(store));
    const unsaved = () => {
      const changes = this.#changesIn(store);
      const fields = [...this.snapshot.state.history.fields, "answers"] as (keyof View)[];
      return fields.filter((name) => !equal(changes[name], saved.value[name]));
    };
    // Whoever only tries a drag is not held up.
    window.addEventListener("beforeunload", (event) => {
      if (unsaved().some((name) => name !== "revision")) event.preventDefault();
    });
    return {
      isUnsaved: () => unsaved().length > 0,
      save: () => {
        saved.value = this.#changesIn(store);
        this.#download(saved.value);
      },
    };
  }

  /** The file that `load` opens. A page that lacks the data for it downloads itself. */
  #download(changes: Partial<View>): void {
    const work = this.#text("#work");
    if (work) {
      // The text is not parsed, since JavaScript would round a long whole number.
      const text = `${work.slice(0, -1)},"page":${JSON.stringify(changes)}}`;
      download(new Blob([text], { type: "application/json" }), document.title, "json");
    } else {
      const snapshot = JSON.parse(this.#text("#snapshot") ?? "");
      Object.assign(snapshot.state.view, changes);
      const text = JSON.stringify(snapshot).replaceAll("<", "\\u003c");
      download(this.#pageWith(text), document.title, "html");
    }
  }

  /** The fields of the view that are not as they were written. */
  #changesIn(store: Store): Partial<View> {
    const now = Object.entries(store.shared.value?.view ?? {});
    const first = this.snapshot.state.view;
    return Object.fromEntries(
      now
        .map(([name, option]) => [name, option.value] as const)
        .filter(([name, value]) => !equal(value, first?.[name as keyof View])),
    );
  }

  #text(selector: string): string | undefined {
    return this.#written.querySelector(selector)?.textContent;
  }

  #pageWith(snapshot: string, without?: string): Blob {
    const copy = this.#written.cloneNode(true) as HTMLElement;
    copy.querySelector("#snapshot")?.replaceChildren(snapshot);
    for (const element of without ? copy.querySelectorAll(without) : []) element.remove();
    return new Blob([`<!doctype html>\n${copy.outerHTML}`], { type: "text/html" });
  }
}
