// Editing the map's words and colours where they stand.

import { signal, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type At, clamp } from "../math/frame";
import type { MapSet, Point } from "../state/scene";
import type { Session } from "../state/session";
import { inPixels } from "../ui/axes";
import { Button } from "../ui/button";
import { withModifier } from "../ui/events";
import { useDismissal } from "../ui/popover";
import { axisNames, labelTexts, nameAxis, titleOf } from "./wording";

type Subject =
  | { kind: "axis"; dim: number; upright: boolean }
  | { kind: "label"; point: Point }
  | { kind: "set"; set: MapSet; colour: string }
  | { kind: "colour"; name: string; colour: string };

/** What is being edited in one view, and where on the plot. */
export class Editing {
  readonly open = signal<(Subject & { at: At }) | null>(null);
}

const FIELD_WIDTH = 250;

/** Enter ends the editing, unless it is for the notebook, or picks a word in an input method. */
function onEnter(event: KeyboardEvent, close: () => void): void {
  const inField = (event.target as Element).matches("input[type=text]");
  if (event.key !== "Enter" || !inField || event.isComposing || withModifier(event)) return;
  event.preventDefault();
  close();
}

export function Editor({ session, room }: { session: Session; room: number }) {
  const { open } = session.stateOf(Editing);
  const holder = useRef<HTMLDivElement>(null);
  const subject = open.value;
  const close = () => {
    open.value = null;
  };
  useDismissal(holder, subject !== null, close);
  useLayoutEffect(() => {
    const opener = holder.current?.ownerDocument.activeElement as HTMLElement | null | undefined;
    const field = holder.current?.querySelector("input");
    field?.focus({ preventScroll: true });
    field?.select();
    return () => opener?.focus({ preventScroll: true });
  }, [subject]);
  if (!subject || (subject.kind === "label" && !session.holds(subject.point))) return null;
  const left = clamp(subject.at.x - FIELD_WIDTH / 2, 0, Math.max(room - FIELD_WIDTH, 0));
  const style = inPixels({ left, top: subject.at.y, width: FIELD_WIDTH });
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: Enter in any of its fields closes it
    <div
      class="caw-popover caw-editor"
      style={style}
      data-kind={subject.kind}
      ref={holder}
      onKeyDown={(event) => onEnter(event, close)}
    >
      {subject.kind === "axis" && <AxisFields session={session} {...subject} />}
      {subject.kind === "label" && <LabelFields session={session} {...subject} onDone={close} />}
      {subject.kind === "set" && <SetNameField session={session} set={subject.set} />}
      {subject.kind === "set" && (
        <ColourField session={session} name={subject.set.side} colour={subject.colour} />
      )}
      {subject.kind === "colour" && <ColourField session={session} {...subject} />}
      <Button kind="framed" onClick={close}>
        Done
      </Button>
    </div>
  );
}

interface WordsProps {
  label: string;
  value: string;
  placeholder?: string;
  onCommit(text: string): void;
}

/** What is typed counts once the field is left or taken away. Escape gives it up. */
export function WordsField({ label, value, placeholder = label, onCommit }: WordsProps) {
  const draft = useSignal<string | null>(null);
  const commit = useRef(() => {});
  commit.current = () => {
    const text = draft.peek()?.trim();
    draft.value = null;
    if (text !== undefined && text !== value) onCommit(text);
  };
  useLayoutEffect(() => () => commit.current(), []);
  return (
    <input
      type="text"
      dir="auto"
      aria-label={label}
      placeholder={placeholder}
      value={draft.value ?? value}
      onInput={(event) => {
        draft.value = event.currentTarget.value;
      }}
      onChange={() => commit.current()}
      onKeyDown={(event) => {
        if (event.key === "Escape") draft.value = null;
      }}
    />
  );
}

export function TitleField({ session }: { session: Session }) {
  const value = session.view.title.value ?? session.scene.title;
  const commit = (title: string) =>
    session.set({ title: title === session.scene.title ? null : title });
  return <WordsField label="Title" placeholder="No title" value={value} onCommit={commit} />;
}

/** The map's title, which a click turns into a field. */
export function EditableTitle({ session }: { session: Session }) {
  const editing = useSignal(false);
  const holder = useRef<HTMLDivElement>(null);
  const close = () => {
    editing.value = false;
  };
  useDismissal(holder, editing.value, close);
  useLayoutEffect(() => {
    const field = holder.current?.querySelector("input");
    field?.focus({ preventScroll: true });
    field?.select();
  }, [editing.value]);
  const title = titleOf(session);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: Enter in its field closes it
    <div
      class="caw-title"
      data-editing={editing.value}
      ref={holder}
      onKeyDown={(event) => onEnter(event, close)}
    >
      {editing.value ? (
        <TitleField session={session} />
      ) : (
        <Button
          kind="words"
          hint={`${title}\nClick to edit the title`.trim()}
          onClick={() => (editing.value = true)}
        >
          {title ? <bdi>{title}</bdi> : <span class="caw-note">Add a title</span>}
        </Button>
      )}
    </div>
  );
}

interface AxisProps {
  session: Session;
  dim: number;
  upright: boolean;
}

export function AxisFields({ session, dim, upright }: AxisProps) {
  const parts = upright ? ["Name", "Bottom end", "Top end"] : ["Name", "Left end", "Right end"];
  const commit = (n: number, text: string) =>
    nameAxis(
      session,
      dim,
      axisNames(session, dim).map((old, k) => (k === n ? text : old)),
    );
  return (
    <div class="caw-axis-fields">
      {parts.map((part, n) => (
        <WordsField
          key={n}
          label={`${part} of dimension ${dim}`}
          placeholder={n ? part : `Name of dimension ${dim}`}
          value={axisNames(session, dim)[n]}
          onCommit={(text) => commit(n, text)}
        />
      ))}
    </div>
  );
}

export function SetNameField({ session, set }: { session: Session; set: MapSet }) {
  const commit = (text: string) => {
    const { [set.side]: _, ...others } = session.view.set_names.peek();
    session.set({ set_names: text ? { ...others, [set.side]: text } : others });
  };
  const value = session.view.set_names.value[set.side] ?? "";
  return (
    <WordsField
      label={`Name of the ${set.name}`}
      placeholder={set.legend}
      value={value}
      onCommit={commit}
    />
  );
}

interface ColourProps {
  session: Session;
  /** A side, or the name of a group or a variable. */
  name: string;
  colour: string;
}

function ColourField({ session, name, colour }: ColourProps) {
  const { [name]: own, ...others } = session.view.colors.value;
  return (
    <Row>
      <label>
        Colour
        <input
          type="color"
          value={own?.startsWith("#") ? own : colour}
          onChange={(event) =>
            session.set({ colors: { ...others, [name]: event.currentTarget.value } })
          }
        />
      </label>
      {own && (
        <Button kind="link" onClick={() => session.set({ colors: others })}>
          Usual colour
        </Button>
      )}
    </Row>
  );
}

function LabelFields({
  session,
  point,
  onDone,
}: {
  session: Session;
  point: Point;
  onDone(): void;
}) {
  const { set, index } = point;
  const { labels, label_offsets } = session.shared.view;
  const [shown] = labelTexts(session, point);
  const commit = (text: string) =>
    session.set({ labels: withPoint(labels.peek(), point, text || null) });
  const putBack = () => {
    session.set({ label_offsets: withPoint(label_offsets.peek(), point, null) });
    onDone();
  };
  return (
    <>
      <WordsField
        label="Label"
        placeholder={set.labels[index]}
        value={shown.replaceAll("\n", " ")}
        onCommit={commit}
      />
      {label_offsets.value[set.side]?.[index] && (
        <Button kind="link" onClick={putBack}>
          Put it back
        </Button>
      )}
    </>
  );
}

const Row = ({ children }: { children: ComponentChildren }) => (
  <div class="caw-group">{children}</div>
);

type ByPoint<T> = Partial<Record<MapSet["side"], Record<number, T>>>;

/** An option that has values by side and point, with one point's changed or, for `null`, gone. */
export function withPoint<T>(all: ByPoint<T>, { set, index }: Point, value: T | null): ByPoint<T> {
  const { [set.side]: own = {}, ...otherSides } = all;
  const { [index]: _, ...others } = own;
  const kept = value === null ? others : { ...others, [index]: value };
  return Object.keys(kept).length ? { ...otherSides, [set.side]: kept } : otherSides;
}
