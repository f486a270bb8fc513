import { useMemo } from "preact/hooks";
import type { Asked } from "../../features/question/question";
import { clamp } from "../../math/frame";
import { Button } from "../../ui/button";
import { Check } from "../../ui/fields";
import { Title } from "../../ui/pane";
import { figure, fixed, percent, shortened } from "../../ui/words";
import type { TriangleSubject } from "../../wire/messages";
import type { TeachingProps } from "../host";
import { Curve } from "./curve";
import { Plot } from "./plot";
import { type StateProps, TriangleState, type Values } from "./state";
import { verdictOf } from "./verdict";

export function Triangle({ subject, settings }: TeachingProps<TriangleSubject, Asked & Values>) {
  const state = useMemo(() => new TriangleState(subject, settings), [subject, settings]);
  const { zoomed } = state;
  return (
    <>
      <div class="caw-header">
        <Title text={subject.title} />
        <Check
          on={zoomed.value}
          onChange={(on) => {
            zoomed.value = on;
          }}
        >
          Zoom to the rows
        </Check>
      </div>
      <div class="caw-triangle-body">
        <section class="caw-triangle" aria-label="Triangle">
          <Plot state={state} />
          <p class="caw-note">
            A corner is a profile with 100% in one column, and the rules are 10% apart. Each row
            lies at the average of the corners, weighted by its profile. Heavier rows are larger.{" "}
            {zoomed.value
              ? "Arrows point to corners out of view."
              : "The shading is the triangle before stretching."}
          </p>
        </section>
        <div class="caw-tasks">
          <Stretching state={state} />
          <Turning state={state} />
        </div>
      </div>
      <Verdict state={state} />
    </>
  );
}

interface SliderProps extends StateProps {
  name: keyof Values;
  label: string;
  max: number;
  step: number;
  spoken: string;
  marks: string[];
}

function Slider({ state, name, label, max, step, spoken, marks }: SliderProps) {
  return (
    <div class="caw-slider">
      <input
        type="range"
        aria-label={label}
        aria-valuetext={spoken}
        min={0}
        max={max}
        step={step}
        value={state[name].value}
        onInput={(event) => state.preview({ [name]: event.currentTarget.valueAsNumber })}
        onChange={() => state.commit()}
        // A drag that ends where it began fires no change.
        onPointerUp={() => state.commit()}
      />
      <div class="caw-note" aria-hidden="true">
        {marks.map((mark) => (
          <span key={mark}>{mark}</span>
        ))}
      </div>
    </div>
  );
}

function Stretching({ state }: StateProps) {
  const { average, weights } = state.geometry.value;
  const { labels, names } = state.subject;
  return (
    <section aria-label="Stretch">
      <p>
        <b>1. Stretch the triangle.</b> Chi-square distance multiplies the differences in each
        column by 1&#8288;/&#8288;√mass, so the rarest corner moves out furthest.
      </p>
      <Slider
        state={state}
        name="stretch"
        label="Stretch"
        max={1}
        step={0.01}
        spoken={`${percent(state.stretch.value, 0)} of the way from Euclidean to chi-square`}
        marks={["Euclidean", "Chi-square"]}
      />
      <table class="caw-figures">
        <thead>
          <tr class="caw-quiet">
            <th scope="col">
              <bdi>{names.columns}</bdi>
            </th>
            <th scope="col">Mass</th>
            <th scope="col">Stretched</th>
          </tr>
        </thead>
        <tbody>
          {labels.columns.map((label, j) => (
            <tr key={j}>
              <th class="caw-of-columns" scope="row">
                <bdi title={label}>{shortened(label, 20)}</bdi>
              </th>
              <td>{fixed(average[j], 3)}</td>
              <td>× {fixed(Math.sqrt(weights[j]), 2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Turning({ state }: StateProps) {
  const [geometry, angle] = [state.geometry.value, state.angle.value];
  const captured = geometry.captured(angle);
  const whole = state.stretch.value === 1 ? "Total inertia" : "Total spread";
  // The same decimals for all three, so that they can be seen to add up.
  const decimals = clamp(3 - Math.floor(Math.log10(geometry.total)), 0, 12);
  const parts: [string, string, number][] = [
    ["Captured", "caw-captured", captured],
    ["Lost", "caw-uncaptured", geometry.total - captured],
    [whole, "caw-whole", geometry.total],
  ];
  return (
    <section aria-label="Axis">
      <p>
        <b>2. Turn the axis.</b> Drag it until the rows’ shadows on it, the small dots, are as
        spread out as they can be.
      </p>
      <Curve state={state} />
      <Slider
        state={state}
        name="angle"
        label="Angle"
        max={180}
        step={1}
        spoken={`${fixed(angle, 1)} degrees, capturing ${figure(captured, 4)}`}
        marks={["0°", "90°", "180°"]}
      />
      <table class="caw-figures">
        <tbody>
          {parts.map(([name, kind, value]) => (
            <tr key={kind} class={kind}>
              <th scope="row">{name}</th>
              <td>{fixed(value, decimals)}</td>
              <td>{percent(value / geometry.total)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div class="caw-heading">
        <span class="caw-angle">Angle {fixed(angle, 1)}°</span>
        <Button kind="framed" onClick={() => state.showBestAxis()}>
          Show the best axis
        </Button>
      </div>
    </section>
  );
}

function Verdict({ state }: StateProps) {
  const [result, advice] = verdictOf(state.geometry.value, state.stretch.value, state.angle.value);
  return (
    <p class="caw-status caw-verdict" role="status" aria-busy={state.previewing.value}>
      <b>{result}</b> {advice}
    </p>
  );
}
