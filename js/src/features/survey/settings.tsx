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

/** The method, the weights, and the two variables of a crosstab. */
export function Settings({ survey, off, ask }: { survey: SurveyMessage; off: boolean; ask: Ask }) {
  const { variables, pair } = survey;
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
  const setMethod = (method: string) => {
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
  return (
    <div class="caw-settings">
      {pair?.map((at, n) =>
        field(
          n ? "Columns" : "Rows",
          at,
          among((each) => each.level_count > 0),
          (choice) => {
            const chosen = Number(choice);
            const other = chosen === pair[1 - n] ? at : pair[1 - n];
            ask({ kind: "pair", pair: n ? [other, chosen] : [chosen, other] });
          },
        ),
      )}
      {field("Method", pair ? "pair" : survey.method, METHODS, setMethod)}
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
      {pair && !off && (
        <Button kind="link" onClick={() => setMethod(survey.method)}>
          Back to all the variables
        </Button>
      )}
    </div>
  );
}
