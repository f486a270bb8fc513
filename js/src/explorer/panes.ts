// Every pane beside the map. Its key is its name in the `panes` trait.

import type { ComponentType } from "preact";
import { ClustersPane } from "../features/groups/clusters";
import { ListPane } from "../features/list/pane";
import { ProfilePane } from "../features/profile/pane";
import { ResidualsPane } from "../features/residuals/pane";
import { FitPane } from "../features/revise/fit";
import { SheetPane } from "../features/sheet/pane";
import { SpinPane } from "../features/spin/pane";
import { VariablesPane } from "../features/survey/pane";
import type { Session } from "../state/session";
import type { Pane } from "../wire/messages";

/** From the map: left of it, stacked beside it or in the next column, right of those, or under them all. */
export type Place = "left" | "side" | "far" | "right" | "below";

interface Entry {
  title: string;
  Content: ComponentType<{ session: Session }>;
  place: Place;
  /** Whether it has anything to show, if it may not. */
  applies?(session: Session): boolean;
  /** A button in the toolbar, in place of a box among the options. */
  button?: { hint: string; offered(session: Session): boolean };
}

const PANES: Record<Pane, Entry> = {
  variables: {
    title: "Variables",
    Content: VariablesPane,
    place: "left",
    applies: ({ scene }: Session): boolean => scene.survey !== null,
    button: {
      hint: "Choose the part that each variable plays",
      offered: ({ scene }: Session): boolean => scene.survey !== null,
    },
  },
  clusters: { title: "Clusters", Content: ClustersPane, place: "side" },
  fit: { title: "Fit", Content: FitPane, place: "side" },
  profile: { title: "Profile", Content: ProfilePane, place: "side" },
  residuals: {
    title: "Residuals",
    Content: ResidualsPane,
    place: "far",
    applies: ({ shared }: Session): boolean => shared.cells.value !== null,
  },
  spin: {
    title: "Spin",
    Content: SpinPane,
    place: "far",
    applies: ({ scene }: Session): boolean => scene.singular.length > 2,
  },
  list: {
    title: "List",
    Content: ListPane,
    place: "right",
    button: { hint: "Find a point by its label", offered: (): boolean => true },
  },
  table: {
    title: "Table",
    Content: SheetPane,
    place: "below",
    button: {
      hint: "Show the counts, and edit them",
      offered: ({ scene }: Session): boolean => typeof scene.sheet !== "string",
    },
  },
};

export const panes = (Object.keys(PANES) as Pane[]).map((name) => ({ name, ...PANES[name] }));
