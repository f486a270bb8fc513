import { range } from "d3-array";
import { useMemo, useState } from "preact/hooks";
import type { Asked } from "../../features/question/question";
import { Button } from "../../ui/button";
import { Check, Select } from "../../ui/fields";
import { Title } from "../../ui/pane";
import type { StepsSubject } from "../../wire/messages";
import type { TeachingProps } from "../host";
import { CalculationStep } from "./calculation";
import { explanationOf, SHORT_NAMES } from "./explanation";
import { AllAtTheOrigin, MapStep, mapOf } from "./map-step";

type Props = TeachingProps<StepsSubject, Asked & { step: number; precision: number }>;

export function Steps({ subject, settings }: Props) {
  const { worksheet: sheet, scene, view } = subject;
  const { step, precision } = settings.values.value;
  const [allLines, setAllLines] = useState(false);
  const map = useMemo(() => scene && view && mapOf(scene, view), [scene, view]);
  const last = step === sheet.steps.length;
  const explanation = (
    <p class="caw-explanation" aria-live="polite">
      <b>{sheet.steps[step - 1]}.</b> {explanationOf(sheet, step, precision)}
    </p>
  );
  return (
    <div class="caw-worksheet">
      <div class="caw-header">
        <div class="caw-steps" role="group" aria-label="Steps">
          {SHORT_NAMES.map((name, n) => (
            <Button
              key={name}
              hint={sheet.steps[n]}
              pressed={step === n + 1}
              onClick={() => settings.set({ step: n + 1 })}
            >
              <b>{n + 1}</b> {name}
            </Button>
          ))}
          <Button kind="framed" off={last} onClick={() => settings.set({ step: step + 1 })}>
            Next
          </Button>
        </div>
        <Title text={sheet.title} />
      </div>
      {last ? (
        <>
          {explanation}
          {map ? <MapStep map={map} precision={precision} /> : <AllAtTheOrigin />}
        </>
      ) : (
        <CalculationStep key={step} {...{ sheet, step, precision, allLines, explanation }} />
      )}
      <div class="caw-settings">
        {!last && (
          <>
            <p class="caw-note">
              Point at a figure, tap it or use the arrow keys, to see where it comes from. Figures
              are rounded only for show.
            </p>
            <Check
              hint="Keep the lines that this step does not need"
              on={allLines}
              onChange={setAllLines}
            >
              Keep earlier lines
            </Check>
          </>
        )}
        <label>
          Decimals
          <Select
            value={precision}
            choices={range(1, subject.most_decimals + 1).map((places) => [places, `${places}`])}
            onChange={(places) => settings.set({ precision: Number(places) })}
          />
        </label>
      </div>
    </div>
  );
}
