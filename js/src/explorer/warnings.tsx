import type { Store } from "../state/store";

/** What was left out or assumed. It takes one line until it is opened. */
export function Warnings({ store }: { store: Store }) {
  const [first, ...rest] = store.warnings.value;
  if (!first) return null;
  return (
    <details class="caw-warnings">
      <summary>
        <span role="alert">
          <b>{rest.length ? `${rest.length + 1} warnings` : "Warning"}</b> {first}
        </span>
      </summary>
      {rest.map((text) => (
        <p key={text}>{text}</p>
      ))}
    </details>
  );
}
