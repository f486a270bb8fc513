import type { ComponentChildren } from "preact";
import { SIDES } from "../model/messages";
import type { PointSet } from "../model/scene";
import type { Session } from "../model/session";
import { type Pane, type View, withItem } from "../model/view";

const PANES: [Pane, string][] = [
  ["fit", "Fit"],
  ["residuals", "Residuals"],
  ["spin", "Spin"],
  ["list", "List"],
];

interface CheckProps {
  on: boolean;
  onChange(on: boolean): void;
  label?: string;
  /** Why it cannot be used, if it cannot. */
  whyNot?: string | null;
  children?: ComponentChildren;
}

function Check({ on, onChange, label, whyNot, children }: CheckProps) {
  return (
    <label title={whyNot ?? undefined}>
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

export function OptionsPanel({ session }: { session: Session }) {
  const { scene, view } = session;
  const plan = view.revision.value;
  const { groups } = scene.sets.rows;
  const weigh = (weighted: boolean) => {
    if (session.shared.unmoved.peek().replay({ ...plan, weighted }).collapsed) {
      session.store.error.value =
        "Weighted that way, these moves have no solution. Undo one first.";
    } else {
      session.set({ revision: { ...plan, weighted } });
    }
  };
  return (
    <div class="caw-options">
      <BySet session={session} />
      <div>
        <Check on={view.size_by_mass.value} onChange={(on) => session.set({ size_by_mass: on })}>
          Size by mass
        </Check>
        <Check on={plan.weighted} whyNot={scene.immovable} onChange={weigh}>
          Weighted revision
        </Check>
      </div>
      <div>
        {view.dims.value.slice(0, 3).map((dim) => (
          <Check
            key={dim}
            label={`Flip dimension ${dim}`}
            on={view.flip.value.includes(dim)}
            onChange={(on) => session.reframe({ flip: withItem(view.flip.value, dim, on) })}
          >
            Flip {dim}
          </Check>
        ))}
      </div>
      {groups.length > 0 && (
        <label>
          Colour the {scene.sets.rows.name} by
          <select
            value={groups.findIndex(({ name }) => name === view.color_by.value)}
            onChange={(event) =>
              session.set({ color_by: groups[Number(event.currentTarget.value)]?.name ?? null })
            }
          >
            <option value={-1}>nothing</option>
            {groups.map(({ name }, n) => (
              <option key={name} value={n}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      <div>
        {PANES.map(([pane, name]) => (
          <Check
            key={pane}
            label={`${name} pane`}
            on={view.panes.value.includes(pane)}
            onChange={(on) => session.set({ panes: withItem(view.panes.value, pane, on) })}
          >
            {name}
          </Check>
        ))}
      </div>
    </div>
  );
}

/** The options that each set has for itself. */
function BySet({ session }: { session: Session }) {
  const { scene, view } = session;
  const sets = SIDES.map((side) => scene.sets[side]).filter(({ count }) => count);
  const withValue = (
    name: "fade" | "min_cos2" | "min_contribution" | "magnify",
    { side }: PointSet,
    value: unknown,
  ) => {
    const { [side]: _, ...others } = view[name].value;
    return { [name]: value ? { ...others, [side]: value } : others } as Partial<View>;
  };
  const member = (name: "join" | "ellipses", set: PointSet, label: string) => (
    <Check
      label={label}
      on={view[name].value.includes(set.side)}
      whyNot={name === "ellipses" ? set.whyNoEllipses : null}
      onChange={(on) => session.set({ [name]: withItem(view[name].value, set.side, on) })}
    />
  );
  const number = (
    name: "min_cos2" | "min_contribution" | "magnify",
    set: PointSet,
    label: string,
  ) => {
    const [least, most, step, unit] = {
      min_cos2: [0, 1, 0.05, 1],
      min_contribution: [0, 100, 1, 100],
      magnify: [1, 1e6, 1, 1],
    }[name];
    const shown = Number((unit * (view[name].value[set.side] ?? least)).toPrecision(6));
    return (
      <input
        type="number"
        aria-label={label}
        {...{ min: least, max: most, step }}
        value={shown}
        disabled={name === "min_cos2" && !set.squaredDistance}
        onChange={({ currentTarget: field }) => {
          const value = Math.min(Math.max(field.valueAsNumber || least, least), most);
          field.value = `${value}`;
          const changes = withValue(name, set, value > least && value / unit);
          if (name === "magnify") session.reframe(changes);
          else session.set(changes);
        }}
      />
    );
  };
  const lines: Record<string, (set: PointSet, label: string) => ComponentChildren> = {
    Show: ({ side }, label) => (
      <Check
        label={label}
        on={view.hide.value !== side}
        whyNot={sets.length < 2 ? "This is the only set." : null}
        onChange={(on) => session.reframe({ hide: on ? null : side })}
      />
    ),
    "Sampling ellipses": (set, label) => member("ellipses", set, label),
    "Join in order": (set, label) => member("join", set, label),
    "Fade by": (set, label) => (
      <select
        aria-label={label}
        value={view.fade.value[set.side] ?? ""}
        onChange={(event) => session.set(withValue("fade", set, event.currentTarget.value))}
      >
        <option value="">nothing</option>
        {set.squaredDistance && <option value="cos2">cos²</option>}
        <option value="contribution">contribution</option>
      </select>
    ),
    "Least cos²": (set, label) => number("min_cos2", set, label),
    "Least contribution, %": (set, label) => number("min_contribution", set, label),
    "Magnify ×": (set, label) => number("magnify", set, label),
  };
  return (
    <div class="caw-by-set" style={{ gridTemplateColumns: `auto repeat(${sets.length}, 88px)` }}>
      <span />
      {sets.map(({ side, name }) => (
        <b key={side}>{name}</b>
      ))}
      {Object.entries(lines).flatMap(([words, control]) => [
        <span key={words}>{words}</span>,
        ...sets.map((set) => (
          <span key={words + set.side}>{control(set, `${words}: ${set.name}`)}</span>
        )),
      ])}
    </div>
  );
}
