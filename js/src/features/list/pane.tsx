import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import { max } from "d3-array";
import { useMemo, useRef } from "preact/hooks";
import { pointLook } from "../../map/points";
import { clamp, type Size } from "../../math/frame";
import { type MapSet, nameOf, type Point, type Scene, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import { selectionOf, union } from "../../state/view";
import { Button } from "../../ui/button";
import { isChoosing, withCommand } from "../../ui/events";
import { TextField } from "../../ui/fields";
import { Swatch } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { choose } from "../../ui/selector";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { briefLabel, counted, searchable } from "../../ui/words";
import { figuresOf, ranked } from "./figures";
import { Influence } from "./influence";

/** In pixels. A sorted list shows each point's figures under its label. */
const lineHeight = (nameLines: number, sorted: boolean) => 8 + 14 * (nameLines + Number(sorted));
/** A list with a name of more letters is wider. Each line of it then holds about so many. */
const [LONGEST_NARROW, LETTERS_ON_LINE] = [16, 26];
const STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15 };

/** The two sets in their order of reading, but with a few columns before a great many rows. */
function inOrder({ sets: { rows, columns }, reading_order }: Scene): [MapSet, MapSet] {
  const columnsFirst = reading_order[0] === "columns" || (rows.large && rows.count > columns.count);
  return columnsFirst ? [columns, rows] : [rows, columns];
}

/** The list numbers the points of the first set, and goes on through the second. */
function pointAt(scene: Scene, number: number): Point {
  const [first, second] = inOrder(scene);
  return number < first.count
    ? { set: first, index: number }
    : { set: second, index: number - first.count };
}

/** In letters. */
function longestName(scene: Scene): number {
  const longestOf = (set: MapSet) =>
    max(set.labels, (_, index) => briefLabel({ set, index }).length);
  return max(inOrder(scene), longestOf) ?? 0;
}

function footnote(matching: number, selected: number): string {
  if (matching === 0) return "No label matches.";
  // A space keeps the line's height, so that the list does not shift at the first selection.
  return selected > 0 ? `${counted(selected)} selected` : "\u00a0";
}

/** Every label, to search and to sort. Only the lines in view are elements. */
export function ListPane({ session }: { session: Session }) {
  const theme = useTheme();
  const id = useMemo(() => `caw-${Math.random().toString(36).slice(2)}`, []);
  const size = useSignal<Size | null>(null);
  const query = useSignal("");
  const scrolled = useSignal(0);
  const cursor = useSignal(0);
  const list = useRef<HTMLDivElement>(null);
  const labels = useComputed(() => inOrder(session.scene).flatMap((set) => set.labels));
  const searchableLabels = useComputed(() => labels.value.map(searchable));
  const sortedBy = useSignal<number | null>(null);
  const figures = useComputed(() => figuresOf(session));
  const influence = session.stateOf(Influence);
  const byInfluence = useComputed(() => figures.value[sortedBy.value ?? -1]?.name === "influence");
  useSignalEffect(() => {
    if (byInfluence.value) influence.request();
  });
  // Figures are shares within a set, so each set is sorted by itself.
  const ordered = useComputed(() => {
    if (sortedBy.value === null) return [...labels.value.keys()];
    const [figure, sets] = [figures.value[sortedBy.value], inOrder(session.scene)];
    return sets.flatMap((set, n) => ranked(set, figure).map((i) => i + n * sets[0].count));
  });
  const found = useComputed(() => {
    const [wanted, all] = [searchable(query.value.trim()), ordered.value];
    return wanted ? all.filter((number) => searchableLabels.value[number].includes(wanted)) : all;
  });
  const sorted = sortedBy.value !== null;
  const longest = useComputed(() => longestName(session.scene));
  const nameLines = () => clamp(Math.ceil(longest.value / LETTERS_ON_LINE), 1, 4);
  const height = lineHeight(nameLines(), sorted);

  const reveal = (line: number) => {
    const element = list.current;
    if (!element) return;
    const each = lineHeight(nameLines(), sortedBy.peek() !== null);
    const least = (line + 1) * each - element.clientHeight;
    element.scrollTop = clamp(element.scrollTop, least, line * each);
  };
  const goTo = (line: number) => {
    cursor.value = line;
    reveal(line);
  };
  // A selection made in another pane scrolls into view here.
  useSignalEffect(() => {
    const selection = session.shared.view.selection.value;
    const [first, second] = inOrder(session.shared.scene.peek());
    const number = selection[first.side][0] ?? first.count + selection[second.side][0];
    if (list.current?.matches(":focus-within") || Number.isNaN(number)) return;
    const line = found.peek().indexOf(number);
    if (line >= 0) reveal(line);
  });

  const lines = found.value;
  const here = clamp(cursor.value, 0, lines.length - 1);
  const at = (line: number) => pointAt(session.scene, lines[line]);
  const pick = (line: number, event: MouseEvent | KeyboardEvent) => {
    if (event.shiftKey) {
      const range = lines.slice(Math.min(here, line), Math.max(here, line) + 1);
      const some = selectionOf(range.map((number) => pointAt(session.scene, number)));
      session.set({ selection: union(session.shared.view.selection.peek(), some) });
    } else {
      choose(session, selectionOf([at(line)]), event);
    }
    session.located.value = at(line);
    goTo(line);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const steps: Record<string, number> = { ...STEPS, End: lines.length, Home: -lines.length };
    const picks = isChoosing(event);
    if (!lines.length || !(picks || event.key in steps)) return;
    event.preventDefault();
    const line = clamp(here + (steps[event.key] ?? 0), 0, lines.length - 1);
    if (picks || !withCommand(event)) pick(line, event);
    else goTo(line);
  };
  const lineAt = (event: MouseEvent) => {
    const line = (event.target as Element).closest<HTMLElement>("[data-line]")?.dataset.line;
    return line === undefined ? null : Number(line);
  };

  const first = clamp(Math.floor(scrolled.value / height) - 3, 0, lines.length);
  const shown = lines.slice(first, first + Math.ceil((size.value?.height ?? 0) / height) + 7);
  const selected = session.selected.value;
  const count = selected.rows.size + selected.columns.size;
  return (
    <Pane name="Rows and columns" heading="Rows & columns" kind="list">
      <TextField
        type="search"
        aria-label="Search the labels"
        placeholder="Search…"
        text={query}
        onTyped={() => goTo(0)}
        onKeyDown={(event) => event.key === "Enter" && onKeyDown(event)}
      />
      <div class="caw-ranks" role="group" aria-label="Sort" data-sorted={sorted}>
        {figures.value.map(({ name, heading, hint }, n) => (
          <Button
            key={name}
            label={`Sort by ${name}${name.split(" ").includes(heading) ? "" : `, ${heading}`}`}
            hint={`Sort by ${name}. ${hint}`}
            pressed={sortedBy.value === n}
            onClick={() => {
              sortedBy.value = sortedBy.value === n ? null : n;
              goTo(0);
            }}
          >
            {heading}
          </Button>
        ))}
      </div>
      <div class="caw-plot" ref={useMeasure(size)}>
        <div
          ref={list}
          class="caw-lines"
          data-wide={longest.value > LONGEST_NARROW}
          role="listbox"
          tabIndex={0}
          aria-label="Labels"
          aria-multiselectable="true"
          aria-activedescendant={
            here >= first && here < first + shown.length ? `${id}-${here}` : undefined
          }
          onScroll={(event) => {
            scrolled.value = event.currentTarget.scrollTop;
          }}
          onKeyDown={onKeyDown}
          onClick={(event) => {
            const line = lineAt(event);
            if (line !== null) pick(line, event);
          }}
          onPointerMove={(event) => {
            const line = lineAt(event);
            session.hover(line === null ? null : at(line));
          }}
          onPointerLeave={() => session.hover(null)}
        >
          <div style={{ height: `${lines.length * height}px`, paddingTop: `${first * height}px` }}>
            {shown.map((number, n) => {
              const point = pointAt(session.scene, number);
              const { set, index } = point;
              const values = (sorted ? figures.value : []).map(({ name, of, text }) => {
                const value = of(point);
                return [name, Number.isNaN(value) ? "–" : text(value)];
              });
              return (
                // biome-ignore lint/a11y/useFocusableInteractive: the list holds the focus, and names its active line.
                <div
                  key={number}
                  id={`${id}-${first + n}`}
                  role="option"
                  title={set.labels[index]}
                  aria-label={nameOf(point)}
                  aria-description={values.map((each) => each.join(" ")).join(", ") || undefined}
                  aria-selected={selected[set.side].has(index)}
                  aria-posinset={first + n + 1}
                  aria-setsize={lines.length}
                  style={{ height: `${height}px` }}
                  data-line={first + n}
                  data-active={first + n === here}
                  data-pointed={samePoint(point, session.hovered.value)}
                >
                  <Swatch {...pointLook(theme, session, point)} />
                  <bdi class="caw-whole-name">{briefLabel(point)}</bdi>
                  {sorted && (
                    <span class="caw-ranks">
                      {values.map(([name, text], n) => (
                        <span key={name} data-sorted={n === sortedBy.value}>
                          {text}
                        </span>
                      ))}
                    </span>
                  )}
                </div>
              );
            })}
          </div>
        </div>
      </div>
      {byInfluence.value && influence.note && <p class="caw-note">{influence.note}</p>}
      <p class="caw-note">{footnote(lines.length, count)}</p>
    </Pane>
  );
}
