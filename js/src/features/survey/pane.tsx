import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Session } from "../../state/session";
import { Button } from "../../ui/button";
import { Select, TextField } from "../../ui/fields";
import { Pane, Problem } from "../../ui/pane";
import { counted, searchable } from "../../ui/words";
import type { Role, VariableMessage } from "../../wire/messages";
import type { Ask } from "./ask";
import { Details } from "./details";
import { Settings } from "./settings";

/** So many variables are listed at first, and so many more at each press. */
const PAGE = 60;
const ROLES: [Role, string][] = [
  ["active", "active"],
  ["supplementary", "suppl."],
  ["unused", "unused"],
];

const textOf = ({ name, column, wording, levels }: VariableMessage) =>
  searchable([name, column, wording, ...levels.map(({ text }) => text)].join("\n"));

/** The part that each column of a survey plays. A refusal shows where the change was asked for. */
export function VariablesPane({ session }: { session: Session }) {
  const { store } = session;
  const { survey } = session.scene;
  const query = useSignal("");
  const open = useSignal<number | null>(null);
  const most = useSignal(PAGE);
  const refusal = useSignal<{ at: number | null; text: string | null; scene: number } | null>(null);
  /** Roles that were asked for, which show until the kernel answers. */
  const asked = useSignal<Partial<Record<number, Role>>>({});
  /** All that the search reads of each variable, prepared once and not at every key. */
  const searched = useMemo(() => survey?.variables.map(textOf) ?? [], [survey]);
  if (!survey) return null;

  const asking =
    (at: number | null): Ask =>
    async (request) => {
      const error = await store.ask(request);
      refusal.value = { at, text: error, scene: session.scene.id };
      return !error;
    };
  const problem = (at: number | null) => {
    const now = refusal.value;
    return <Problem text={now?.at === at && now.scene === session.scene.id ? now.text : null} />;
  };
  const setRole = async (variable: number, role: Role) => {
    asked.value = { ...asked.value, [variable]: role };
    await asking(variable)({ kind: "role", variable, role });
    const { [variable]: last, ...others } = asked.value;
    if (last === role) asked.value = others;
  };

  const set = session.scene.sets.columns;
  const wanted = searchable(query.value.trim());
  const matches = (text: string | null) => !!text && searchable(text).includes(wanted);
  const named = (each: VariableMessage) => [each.name, each.column, each.wording].some(matches);
  // A grid's columns are read as ticks, so there is nothing in them to recode.
  const counting = survey.pair && [
    ...(survey.grid ? [] : survey.pair),
    ...(survey.by === null ? [] : [survey.by]),
  ];
  const found = (counting ?? [...survey.variables.keys()]).filter(
    (at) => survey.pair || searched[at].includes(wanted),
  );
  const search = !survey.pair && (
    <TextField type="search" aria-label="Search the variables" placeholder="Search…" text={query} />
  );
  return (
    <Pane name="Variables" kind="variables" aside={search}>
      <div class="caw-plot">
        <ul>
          {found.slice(0, most.value).map((at) => {
            const variable = survey.variables[at];
            const { name, short, wording, levels } = variable;
            const role = asked.value[at] ?? variable.role;
            const passive = levels.filter((level) => level.passive).length;
            const expanded = open.value === at;
            const index = levels.find((level) => !level.passive)?.point ?? null;
            return (
              <li key={at} data-role={survey.pair ? "active" : role}>
                <div>
                  <Button
                    hint={[name, wording].filter(Boolean).join("\n")}
                    expanded={expanded}
                    onClick={() => {
                      open.value = expanded ? null : at;
                    }}
                  >
                    <span
                      onPointerEnter={() => session.hover(index === null ? null : { set, index })}
                      onPointerLeave={() => session.hover(null)}
                    >
                      <bdi>{short}</bdi> {wording && <bdi class="caw-note">{wording}</bdi>}
                    </span>
                  </Button>
                  {passive > 0 && !survey.pair && (
                    <small title={`Passive levels: ${counted(passive)}`}>△{counted(passive)}</small>
                  )}
                  {!survey.pair && (
                    <Select
                      aria-label={`Role of ${name}`}
                      value={role}
                      disabled={!store.live || role === "weights"}
                      choices={role === "weights" ? [[role, role]] : ROLES}
                      onChange={(chosen) => setRole(at, chosen as Role)}
                    />
                  )}
                </div>
                {problem(at)}
                {expanded && (
                  <Details
                    {...{ session, variable, at }}
                    paired={!!survey.pair}
                    shows={wanted && !named(variable) ? matches : () => true}
                    ask={asking(at)}
                  />
                )}
              </li>
            );
          })}
          {survey.grid && (
            <li class="caw-note">The ticks of {counted(survey.pair?.length ?? 0)} columns.</li>
          )}
          {!found.length && !survey.grid && <li class="caw-note">No variable or level matches.</li>}
          {found.length > most.value && (
            <li>
              <Button kind="link" onClick={() => (most.value += PAGE)}>
                Show more of the {counted(found.length)}
              </Button>
            </li>
          )}
        </ul>
      </div>
      {!survey.pair && set.withheld > 0 && <p class="caw-note">△ number of passive levels</p>}
      {problem(null)}
      <Settings survey={survey} off={!store.live} ask={asking(null)} />
      {!store.live && <p class="caw-note">This is read-only without a Python kernel.</p>}
    </Pane>
  );
}
