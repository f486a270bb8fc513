// The Export panel: a preview of the figure, its size and words, and the files to be had.

import { signal, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { AxisFields, SetNameField, TitleField } from "../../map/editor";
import type { MapParts, MapProps } from "../../map/parts";
import { turnedTitle } from "../../map/turned-title";
import { titleOf } from "../../map/wording";
import { clamp } from "../../math/frame";
import { shownSets } from "../../state/axes";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import { Check, Select } from "../../ui/fields";
import { Problem } from "../../ui/pane";
import type { FigureSize } from "../../wire/messages";
import { coordinatesCsv } from "./csv";
import { allNotes, MM_PER_POINT, pageOf } from "./page";
import { svgOf } from "./picture";
import { pngOf } from "./png";

const SIZE_NAMES = {
  screen: "As on screen",
  slide: "Slide, 16:9",
  column: "One journal column",
  "two-columns": "Two journal columns",
  own: "Other",
};

/** What one view has chosen, which lasts while the panel is closed. */
class Choices {
  /** `null` is the size of the map on screen. */
  readonly size = signal<FigureSize | null>(null);
  readonly notes = signal(true);
}

function sizeOf({ session, layout }: MapParts): FigureSize {
  const { width, height } = layout.size.value ?? { width: 600, height: 500 };
  // A pixel is three quarters of a point. The title, legend and notes need some more height.
  const inMillimetres = (pixels: number) => Math.round(pixels * 0.75 * MM_PER_POINT);
  const onScreen = {
    width: inMillimetres(width + 24),
    height: inMillimetres(height + 90),
  };
  return session.stateOf(Choices).size.value ?? { ...onScreen, font_size: 9 };
}

function figureOf(map: MapParts) {
  const size = sizeOf(map);
  const withNotes = map.session.stateOf(Choices).notes.peek();
  const page = pageOf(map, size, withNotes);
  const svg = svgOf(page);
  const leftOut = withNotes ? "" : allNotes(page.map).join(" ");
  return { svg, leftOut, height: page.height * page.mmPerPixel, png: () => pngOf(svg, size.width) };
}

const messageOf = (error: unknown) =>
  error instanceof RangeError ? error.message : `The browser could not make the file: ${error}`;

export function Exports({ map, onDone }: MapProps & { onDone(): void }) {
  const { session } = map;
  const choices = session.stateOf(Choices);
  const figure = useSignal<ReturnType<typeof figureOf> | null>(null);
  const [problem, copied] = [useSignal<string | null>(null), useSignal(false)];
  const options = Object.values(session.shared.view).map((option) => option.value);
  useEffect(() => {
    copied.value = false;
    try {
      [figure.value, problem.value] = [figureOf(map), null];
    } catch (error) {
      [figure.value, problem.value] = [null, messageOf(error)];
    }
  }, [session.scene, choices.size.value, choices.notes.value, ...options]);

  // Each file is made afresh, since the click may have just ended the typing of a title.
  const save = (format: string, make: () => Blob | Promise<Blob>) => async () => {
    try {
      download(await make(), titleOf(session), format);
      onDone();
    } catch (error) {
      problem.value = messageOf(error);
    }
  };
  const svg = () => new Blob([figureOf(map).svg], { type: "image/svg+xml" });
  const csv = () =>
    new Blob([coordinatesCsv(session.revision.peek(), session.view)], { type: "text/csv" });
  const copy = async () => {
    try {
      // Safari allows it only if the item is made during the click, so it is given a promise.
      await navigator.clipboard.write([new ClipboardItem({ "image/png": figureOf(map).png() })]);
      copied.value = true;
    } catch {
      problem.value =
        "The browser refused to copy, as it does without HTTPS. Save the PNG instead.";
    }
  };
  const off = figure.value === null;
  return (
    <div class="caw-export">
      <div class="caw-preview">
        {figure.value && (
          <img alt="Preview" src={`data:image/svg+xml,${encodeURIComponent(figure.value.svg)}`} />
        )}
      </div>
      <Settings map={map} height={figure.value?.height} />
      <div class="caw-group">
        <Button kind="framed" off={off} onClick={save("png", () => figureOf(map).png())}>
          Map as PNG
        </Button>
        <Button kind="framed" off={off} onClick={save("svg", svg)}>
          Map as SVG
        </Button>
        <Button kind="framed" off={off} onClick={copy}>
          {copied.value ? "Copied" : "Copy PNG"}
        </Button>
        <Button onClick={save("csv", csv)}>Coordinates as CSV</Button>
      </div>
      <Problem text={problem.value} />
      {figure.value?.leftOut && <p class="caw-note">For your caption: {figure.value.leftOut}</p>}
    </div>
  );
}

/** `height` is that of the preview, which may have been left to suit the points. */
function Settings({ map, height }: MapProps & { height?: number }) {
  const { session, layout } = map;
  const { sizes, sides, font_sizes } = session.scene.figures;
  const choices = session.stateOf(Choices);
  const size = sizeOf(map);
  const named = Object.keys(sizes).find(
    (name) => sizes[name].width === size.width && sizes[name].height === size.height,
  );
  const choose = (name: string) => {
    const own = { ...size, height: Math.round(height ?? size.width) };
    choices.size.value = name === "screen" ? null : (sizes[name] ?? own);
  };
  const field = (name: keyof FigureSize, label: string, [min, max]: number[]) => (
    <input
      type="number"
      aria-label={label}
      title={label}
      {...{ min, max }}
      step="any"
      value={size[name] ?? ""}
      placeholder={height?.toFixed()}
      onChange={({ currentTarget: { valueAsNumber: typed } }) => {
        const unsaid = name === "height" ? null : size[name];
        choices.size.value = { ...size, [name]: typed ? clamp(typed, min, max) : unsaid };
      }}
    />
  );
  return (
    <div class="caw-figure-settings">
      <Select
        aria-label="Size"
        value={choices.size.value ? (named ?? "own") : "screen"}
        choices={Object.entries(SIZE_NAMES)}
        onChange={choose}
      />
      <div class="caw-group">
        {field("width", "Width in millimetres", sides)}×
        {field("height", "Height in millimetres", sides)}mm,
        {field("font_size", "Type in points", font_sizes)}pt
      </div>
      <div class="caw-group caw-switches">
        <Check
          on={session.view.palette.value === "grey"}
          onChange={(grey) => session.set({ palette: grey ? "grey" : "color" })}
        >
          Grey, for print
        </Check>
        <Check on={choices.notes.value} onChange={(on) => (choices.notes.value = on)}>
          Notes
        </Check>
      </div>
      <TitleField session={session} />
      {layout.plane.value.map(
        (dim, axis) =>
          !turnedTitle(session, axis) && (
            <AxisFields key={dim} session={session} dim={dim} upright={axis === 1} />
          ),
      )}
      <div class="caw-group">
        {shownSets(session.scene, session.view).map((set) => (
          <SetNameField key={set.side} session={session} set={set} />
        ))}
      </div>
      <p class="caw-note">On the map, drag a label to place it, or double-click to reword it.</p>
    </div>
  );
}
