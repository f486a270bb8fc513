// The explorer in the page that ca_widgets/widgets/page.py writes.

import { DARK, LIGHT } from "../draw/theme";
import { mountExplorer } from "../explorer/mount";
import { offerPageWithoutRecords } from "../hosts/records";
import { Store } from "../state/store";

offerPageWithoutRecords();

const scheme = matchMedia("(prefers-color-scheme: dark)");
const follow = () => {
  document.body.classList.toggle("dark", scheme.matches);
  document.body.style.background = (scheme.matches ? DARK : LIGHT).colours.paper;
};
scheme.addEventListener("change", follow);
follow();

const [main, data] = ["main", "#snapshot"].map((name) => document.querySelector<HTMLElement>(name));
if (main && data) mountExplorer(main, new Store(JSON.parse(data.textContent)));
