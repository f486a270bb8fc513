import { LinkOptions } from "../features/comparing/options";
import { GroupOptions } from "../features/groups/options";
import { clamp } from "../math/frame";
import type { MapSet } from "../state/scene";
import type { Session } from "../state/session";
import { CONTROLS, type Control, withItem } from "../state/view";
import { Check, Select } from "../ui/fields";
import { OTHER, SIDES } from "../wire/messages";
import { panes } from "./panes";

export function OptionsPanel({ session }: { session: Session }) {
  const { scene, view } = session;
  const plan = view.revision.value;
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
        {CONTROLS.filter((each) => each.kind === "switch").map(({ option, words }) => (
          <Check
            key={option}
            on={view[option].value}
            onChange={(on) => session.set({ [option]: on })}
          >
            {words}
          </Check>
        ))}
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
      <GroupOptions session={session} />
      <LinkOptions session={session} />
      <div>
        {panes
          .filter(({ button }) => !button)
          .map(({ name, title }) => (
            <Check
              key={name}
              label={`${title} pane`}
              on={view.panes.value.includes(name)}
              onChange={(on) => session.set({ panes: withItem(view.panes.value, name, on) })}
            >
              {title}
            </Check>
          ))}
      </div>
    </div>
  );
}

/** The options that each set has for itself. */
function BySet({ session }: { session: Session }) {
  const sets = SIDES.map((side) => session.scene.sets[side]).filter(({ count }) => count);
  return (
    <div class="caw-by-set" style={{ gridTemplateColumns: `auto repeat(${sets.length}, 88px)` }}>
      <span />
      {sets.map(({ side, name }) => (
        <b key={side}>{name}</b>
      ))}
      {CONTROLS.filter((each) => each.kind !== "switch").flatMap((control) => [
        <span key={control.option}>{control.words}</span>,
        ...sets.map((set) => (
          <span key={control.option + set.side}>
            <Field session={session} control={control} set={set} />
          </span>
        )),
      ])}
    </div>
  );
}

interface FieldProps {
  session: Session;
  control: Exclude<Control, { kind: "switch" }>;
  set: MapSet;
}

function Field({ session, control, set }: FieldProps) {
  const { scene, view } = session;
  const { side } = set;
  const label = `${control.words}: ${set.name}`;
  const whyNot = control.whyNot?.(set);
  const change = (value: unknown) => {
    if (control.frame === "resets") session.reframe({ [control.option]: value });
    else session.set({ [control.option]: value });
  };
  if (control.kind === "shown") {
    return (
      <Check
        label={label}
        on={view.hide.value !== side}
        whyNot={scene.sets[OTHER[side]].count ? null : "This is the only set."}
        onChange={(on) => change(on ? null : side)}
      />
    );
  }
  if (control.kind === "check") {
    const sides = view[control.option].value;
    const onChange = (on: boolean) => change(withItem(sides, side, on));
    return <Check on={sides.includes(side)} label={label} whyNot={whyNot} onChange={onChange} />;
  }
  const { [side]: own, ...others } = view[control.option].value;
  const changeOwn = (value: unknown) => change(value ? { ...others, [side]: value } : others);
  const common = { "aria-label": label, disabled: !!whyNot, title: whyNot ?? undefined };
  if (control.kind === "choice") {
    const choices = Object.entries({ "": "nothing", ...control.choices(set) });
    return <Select {...common} value={own ?? ""} choices={choices} onChange={changeOwn} />;
  }
  const [[min, max, step], unit] = [control.range, control.unit ?? 1];
  return (
    <input
      type="number"
      {...common}
      min={min}
      max={max}
      step={step}
      value={Number((unit * Number(own ?? min)).toPrecision(6))}
      onChange={({ currentTarget: field }) => {
        const value = clamp(field.valueAsNumber || min, min, max);
        field.value = `${value}`;
        changeOwn(value > min ? value / unit : null);
      }}
    />
  );
}
