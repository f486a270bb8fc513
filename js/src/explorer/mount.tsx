import difference from "../features/comparing/difference.css";
import figure from "../features/export/export.css";
import groups from "../features/groups/groups.css";
import { type Keeping, KeepingContext } from "../features/keeping/keeping";
import notices from "../features/keeping/keeping.css";
import ranks from "../features/list/list.css";
import profile from "../features/profile/profile.css";
import question from "../features/question/question.css";
import sheet from "../features/sheet/sheet.css";
import variables from "../features/survey/survey.css";
import whatIf from "../features/what-if/what-if.css";
import { mount } from "../hosts/mount";
import map from "../map/map.css";
import type { Store } from "../state/store";
import controls from "./controls.css";
import { Explorer } from "./explorer";
import panes from "./panes.css";

export function mountExplorer(element: HTMLElement, store: Store, keeping: Keeping): () => void {
  return mount(
    element,
    [
      controls,
      map,
      figure,
      panes,
      profile,
      whatIf,
      groups,
      difference,
      sheet,
      ranks,
      variables,
      question,
      notices,
    ],
    <KeepingContext.Provider value={keeping}>
      <Explorer store={store} />
    </KeepingContext.Provider>,
  );
}
