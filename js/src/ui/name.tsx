/** A label that may be cut short. Of "variable:level", the variable is cut and the level is kept. */
export function Name({ label }: { label: string }) {
  const [, variable, level] = /^(.+)(:[^:]+)$/.exec(label) ?? [label, label];
  return (
    <span class="caw-name" dir="auto">
      <bdi>{variable}</bdi>
      {level && <span>{level}</span>}
    </span>
  );
}
