/** A long "variable:level" is cut in its variable, since the level tells its lines apart. */
export function Name({ label }: { label: string }) {
  const [, variable, level] = /^(.+)(:[^:]+)$/.exec(label) ?? [label, label];
  return (
    <span class="caw-name" dir="auto">
      <bdi>{variable}</bdi>
      {level && <span>{level}</span>}
    </span>
  );
}
