import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Session } from "../../state/session";
import { withItem } from "../../state/view";
import { Button } from "../../ui/button";
import { isEntering } from "../../ui/events";
import { Check, Select } from "../../ui/fields";
import { counted, figure } from "../../ui/words";
import type { Classes, VariableMessage } from "../../wire/messages";
import type { Ask } from "./ask";
import { cutsIn } from "./cuts";

/** The search finds the levels past these. */
const MOST_LISTED = 200;

interface Props {
  session: Session;
  variable: VariableMessage;
  at: number;
  /** Whether the map is of a crosstab, in which no level is passive. */
  paired: boolean;
  shows(level: string): boolean;
  ask: Ask;
}

/** One variable's levels, and the ways to recode it. */
export function Details({ session, variable, at, paired, shows, ask }: Props) {
  const { name, short, levels, role, column, wording, reason } = variable;
  const { live } = session.store;
  const task = useSignal<"merge" | "rename" | null>(null);
  const chosen = useSignal<string[]>([]);
  const element = useRef<HTMLDivElement>(null);
  // Only the pane's own list scrolls, and never so far that the variable's name leaves it.
  useLayoutEffect(() => {
    const [item, list] = [element.current?.closest("li"), element.current?.closest("ul")];
    if (!item || !list) return;
    const least = item.offsetTop + item.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(item.offsetTop, Math.max(list.scrollTop, least));
  }, [task.value, levels.length]);
  const merging = task.value === "merge";
  const start = (next: typeof task.value) => {
    task.value = next;
    chosen.value = [];
  };
  const finish = async (...request: Parameters<Ask>) => (await ask(...request)) && start(null);
  const picked = [...levels.keys()].filter((n) => chosen.value.includes(levels[n].text));
  const listed = [...levels.keys()].filter((n) => shows(levels[n].text)).slice(0, MOST_LISTED);
  const hasTicks = role === "active" && !paired;
  const set = session.scene.sets.columns;
  const about = [column ?? (short !== name && name), wording].filter(Boolean).join(": ");
  const later = session.scene.survey?.variables.slice(at + 1) ?? [];
  const others = later.filter((each) => ![role, "unused", "weights"].includes(each.role));
  const canBeCrossed = (each: VariableMessage) =>
    each.role === "supplementary" && each.level_count > 1 && !each.ticks;
  const partners = (canBeCrossed(variable) ? (session.scene.survey?.variables ?? []) : []).flatMap(
    (each, n): [number, string][] => (n !== at && canBeCrossed(each) ? [[n, each.short]] : []),
  );
  return (
    <div class="caw-details" ref={element}>
      {about && <p class="caw-note">{about}</p>}
      {reason && <p class="caw-note">It holds {reason}.</p>}
      {merging && <p class="caw-note">Tick the levels to merge.</p>}
      {listed.map((n) => {
        const { text, weight, passive, merged, point } = levels[n];
        const which = { variable: at, levels: [n] };
        const words = <bdi title={text}>{text}</bdi>;
        return (
          <div
            key={text}
            class="caw-level"
            data-passive={passive && !paired}
            onPointerEnter={() => session.hover(point === null ? null : { set, index: point })}
            onPointerLeave={() => session.hover(null)}
          >
            {merging ? (
              <Check
                label={`Merge ${text}`}
                on={picked.includes(n)}
                onChange={(on) => (chosen.value = withItem(chosen.value, text, on))}
              >
                {words}
              </Check>
            ) : hasTicks ? (
              <Check
                on={!passive}
                hint="A level without a tick is passive: it is placed on the map, but does not shape it"
                whyNot={live ? null : "This needs a running Python kernel."}
                onChange={(on) => ask({ kind: "passive", ...which, passive: !on })}
              >
                {words}
              </Check>
            ) : (
              words
            )}
            {merged && live && !merging && (
              <Button
                kind="link"
                label={`Split ${text}`}
                onClick={() => ask({ kind: "merge", ...which, name: "" })}
              >
                split
              </Button>
            )}
            <small>{weight < 100 ? figure(weight) : counted(Math.round(weight))}</small>
          </div>
        );
      })}
      {listed.length < variable.level_count && (
        <p class="caw-note">
          {counted(listed.length)} of {counted(variable.level_count)} levels.
        </p>
      )}
      {live &&
        variable.numeric &&
        !task.value &&
        (role === "active" || role === "supplementary") && (
          <Cutting
            {...{ variable, paired }}
            cut={(classes) => ask({ kind: "cut", variable: at, classes })}
          />
        )}
      {live && !task.value && !paired && partners.length > 0 && (
        <label>
          Cross with
          <Select
            aria-label={`Cross ${name} with`}
            value={variable.crossed ?? ""}
            choices={[["", "nothing"], ...partners]}
            onChange={(other) =>
              ask({ kind: "cross", variable: at, other: other ? Number(other) : null })
            }
          />
        </label>
      )}
      {merging && (
        <Entry
          label="Name of the merged level"
          start={picked.map((n) => levels[n].text).join(" or ")}
          action="Merge"
          valid={(text) => picked.length > 0 && !!text.trim()}
          onCancel={() => start(null)}
          onEnter={(name) => finish({ kind: "merge", variable: at, levels: picked, name })}
        />
      )}
      {task.value === "rename" && (
        <Entry
          label="Name of the variable"
          start={short}
          action="Rename"
          onCancel={() => start(null)}
          onEnter={(name) => finish({ kind: "rename", variable: at, name })}
        />
      )}
      {live && !task.value && (
        <div>
          {levels.length > 2 && !variable.ticks && (
            <Button kind="link" onClick={() => start("merge")}>
              Merge levels
            </Button>
          )}
          <Button kind="link" onClick={() => start("rename")}>
            Rename
          </Button>
          {others.length > 1 && !paired && (role === "supplementary" || role === "unused") && (
            <Button
              kind="link"
              onClick={() => ask({ kind: "role", variable: at, role, onward: true })}
            >
              Make all below {role}
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

interface CuttingProps {
  variable: VariableMessage;
  paired: boolean;
  cut(classes: Classes): void;
}

/** How a column of numbers is read: as a number, as codes, or in classes. */
function Cutting({ variable: { edges, levels }, paired, cut }: CuttingProps) {
  const present = edges ? edges.length + 1 : levels.length ? "categories" : "number";
  const counts = [...new Set([2, 3, 4, 5, 6, 8, 10, ...(edges ? [edges.length + 1] : [])])];
  const choices: [string | number, string][] = [
    ["number", "A number"],
    ["categories", "A level for each value"],
    ...counts.sort((a, b) => a - b).map((n): [number, string] => [n, `Cut into ${n} classes`]),
  ];
  return (
    <>
      <Select
        aria-label="Read the numbers as"
        value={present}
        choices={choices.slice(paired ? 1 : 0)}
        onChange={(choice) => cut(Number(choice) || (choice as Classes))}
      />
      {edges && (
        <Entry
          key={edges.join()}
          label="New classes start at"
          start={edges.join("; ")}
          action="Cut"
          valid={(text) => cutsIn(text).every(Number.isFinite)}
          onEnter={(text) => cut(cutsIn(text))}
        />
      )}
    </>
  );
}

interface EntryProps {
  label: string;
  /** What it holds until something is typed. */
  start: string;
  action: string;
  valid?(text: string): boolean;
  onEnter(text: string): void;
  onCancel?(): void;
}

function Entry({ label, start, action, valid, onEnter, onCancel }: EntryProps) {
  const typed = useSignal<string | null>(null);
  const text = typed.value ?? start;
  const off = valid && !valid(text);
  return (
    <div class="caw-form">
      <input
        type="text"
        aria-label={label}
        title={label}
        value={text}
        onInput={(event) => (typed.value = event.currentTarget.value)}
        onKeyDown={(event) => {
          if (isEntering(event) && !off) onEnter(text);
          if (event.key === "Escape") onCancel?.();
        }}
      />
      <Button kind="framed" off={off} onClick={() => onEnter(text)}>
        {action}
      </Button>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  );
}
