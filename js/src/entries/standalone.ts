// The explorer in the page that ca_widgets/widgets/page.py writes.

import { signal } from "@preact/signals";
import { DARK, LIGHT } from "../draw/theme";
import { mountExplorer } from "../explorer/mount";
import { SavedPage } from "../hosts/page";
import { Store } from "../state/store";

const page = new SavedPage();

const scheme = matchMedia("(prefers-color-scheme: dark)");
const follow = () => {
  document.body.classList.toggle("dark", scheme.matches);
  document.body.style.background = (scheme.matches ? DARK : LIGHT).colours.paper;
};
scheme.addEventListener("change", follow);
follow();

const store = new Store(page.snapshot);
const keeping = { message: signal(null), page: page.keepWorkOf(store) };
const main = document.querySelector("main");
if (main) mountExplorer(main, store, keeping);
