import type { Signal } from "@preact/signals";
import type { ComponentChildren } from "preact";

interface CheckProps {
  on: boolean;
  onChange(on: boolean): void;
  label?: string;
  hint?: string;
  /** Why it cannot be used, if it cannot. */
  whyNot?: string | null;
  children?: ComponentChildren;
}

export function Check({ on, onChange, label, hint, whyNot, children }: CheckProps) {
  return (
    <label title={whyNot ?? hint}>
      <input
        type="checkbox"
        checked={on}
        disabled={!!whyNot}
        aria-label={label}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {children}
    </label>
  );
}

interface SelectProps {
  value: string | number;
  choices: [value: string | number, words: string][];
  onChange(value: string): void;
  "aria-label"?: string;
  title?: string;
  disabled?: boolean;
}

export function Select({ choices, onChange, ...attributes }: SelectProps) {
  return (
    <select {...attributes} onChange={(event) => onChange(event.currentTarget.value)}>
      {choices.map(([value, words]) => (
        <option key={value} value={value}>
          {words}
        </option>
      ))}
    </select>
  );
}

type TextFieldProps = ({ type: "text" } | { type: "search" }) & {
  /** Holds what is typed. */
  text: Signal<string>;
  "aria-label": string;
  placeholder: string;
  onTyped?(): void;
  onKeyDown?(event: KeyboardEvent): void;
};

export function TextField({ text, onTyped, ...attributes }: TextFieldProps) {
  return (
    <input
      {...attributes}
      value={text.value}
      onInput={(event) => {
        text.value = event.currentTarget.value;
        onTyped?.();
      }}
    />
  );
}
