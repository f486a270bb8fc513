import { Explorer } from "../controls/explorer";
import type { Store } from "../model/store";
import controls from "../styles/controls.css";
import groups from "../styles/groups.css";
import map from "../styles/map.css";
import panes from "../styles/panes.css";
import profile from "../styles/profile.css";
import ranks from "../styles/ranks.css";
import sheet from "../styles/sheet.css";
import variables from "../styles/variables.css";
import { mount } from "./mount";

export function mountExplorer(element: HTMLElement, store: Store): () => void {
  return mount(
    element,
    [controls, map, panes, profile, groups, sheet, ranks, variables],
    <Explorer store={store} />,
  );
}
