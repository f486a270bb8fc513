import { Button } from "../../ui/button";
import { Select } from "../../ui/fields";
import type { SurveyMessage, VariableMessage } from "../../wire/messages";
import type { Ask } from "./ask";

type Choices = [string | number, string][];

const METHODS: Choices = [
  ["indicator", "Multiple (MCA)"],
  ["burt", "MCA, Burt"],
  ["adjusted", "MCA, adjusted"],
  ["joint", "Joint (JCA)"],
  ["pair", "Two variables (CA)"],
];
const KINDS: Choices = [
  ["counts", "counts"],
  ["sampling", "sampling weights"],
];

/** The method, the weights, and what a crosstab counts and is split by. */
export function Settings({ survey, off, ask }: { survey: SurveyMessage; off: boolean; ask: Ask }) {
  const { variables, pair, by, grid } = survey;
  const among = (test: (variable: VariableMessage) => boolean) =>
    variables.flatMap((each, at): [number, string][] => (test(each) ? [[at, each.short]] : []));
  const field = (
    words: string,
    value: string | number,
    choices: Choices,
    to: (a: string) => void,
  ) => (
    <label>
      {words}
      <Select aria-label={words} disabled={off} {...{ value, choices }} onChange={to} />
    </label>
  );
  const grids = survey.grids.map((name, n): [string, string] => [`grid ${n}`, name]);
  const showGrid = (position: number, swapped: boolean, by: number | null) =>
    ask({ kind: "grid", position, swapped, by });
  const split = (choice: string) => {
    const by = choice ? Number(choice) : null;
    if (grid) showGrid(grid.position, !!grid.swapped, by);
    else if (pair) ask({ kind: "pair", pair: [pair[0], pair[1]], by });
  };
  const setMethod = (method: string) => {
    const position = grids.findIndex(([value]) => value === method);
    if (position >= 0) return showGrid(position, false, by);
    if (method !== "pair") return ask({ kind: "method", method });
    // With two levels, a map is only a line.
    const usable = [
      ...among((each) => each.level_count > 2),
      ...among((each) => each.level_count === 2),
    ];
    return ask({ kind: "pair", pair: [usable[0][0], (usable[1] ?? usable[0])[0]] });
  };
  const weights = variables.findIndex(({ role }) => role === "weights");
  const given: Choices = survey.weighted && weights < 0 ? [["same", "as given"]] : [];
  const weigh = (choice: string) =>
    ask({ kind: "weights", variable: choice ? Number(choice) : null, weight_kind: null });
  const splitters = among((each) => each.level_count > 1 && !each.ticks).filter(
    ([at]) => !pair?.includes(at),
  );
  const method = grid ? grids[grid.position][0] : pair ? "pair" : survey.method;
  return (
    <div class="caw-settings">
      {!grid &&
        pair?.map((at, n) =>
          field(
            n ? "Columns" : "Rows",
            at,
            among((each) => each.level_count > 0),
            (choice) => {
              const chosen = Number(choice);
              const other = chosen === pair[1 - n] ? at : pair[1 - n];
              ask({ kind: "pair", pair: n ? [other, chosen] : [chosen, other], by });
            },
          ),
        )}
      {pair && field("Split by", by ?? "", [["", "nothing"], ...splitters], split)}
      {field("Method", method, [...METHODS, ...grids], setMethod)}
      {(survey.weighted || variables.some(({ numeric }) => numeric)) &&
        field(
          "Weights",
          weights < 0 ? (given[0]?.[0] ?? "") : weights,
          [["", "none"], ...given, ...among(({ numeric }) => numeric)],
          weigh,
        )}
      {survey.weighted &&
        field("They are", survey.sampling ? "sampling" : "counts", KINDS, (kind) =>
          ask({ kind: "weights", variable: "same", weight_kind: kind as "counts" | "sampling" }),
        )}
      {grid && grid.swapped !== null && !off && (
        <Button kind="link" onClick={() => showGrid(grid.position, !grid.swapped, by)}>
          Swap rows and columns
        </Button>
      )}
      {pair && !off && (
        <Button kind="link" onClick={() => setMethod(survey.method)}>
          Back to all the variables
        </Button>
      )}
    </div>
  );
}
