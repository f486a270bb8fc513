// The map as a file: always light, with its title, legend and notes.

import { groups } from "d3-array";
import { render } from "preact";
import { Raster } from "../../draw/raster";
import { Ruler } from "../../draw/ruler";
import { FONT, LIGHT } from "../../draw/theme";
import { legendOf, notesOf } from "../../map/caption";
import { Drawing, MapAxes } from "../../map/drawing";
import { MARGIN } from "../../map/layout";
import type { MapParts, MapProps } from "../../map/parts";
import { crowdLayers } from "../../map/points";
import { Mark } from "../../ui/mark";
import { shortened } from "../../ui/words";
import { statusOf } from "../revise/status";

const PAD = 12;
const LINE = 17;

/** Where each item starts when items of these widths fill lines in turn. */
function flow(widths: number[], room: number): { x: number; line: number }[] {
  let [x, line] = [0, 0];
  return widths.map((width) => {
    if (x && x + width > room) [x, line] = [0, line + 1];
    x += width;
    return { x: x - width, line };
  });
}

function wrapped(text: string, size: number, room: number, ruler: Ruler): string[] {
  const words = text.split(" ");
  const widths = words.map((word) => ruler.width(`${word} `, size));
  const places = flow(widths, room);
  return groups(words, (_, n) => places[n].line).map(([, line]) => line.join(" "));
}

function crowdImage(map: MapParts): string | null {
  const layers = crowdLayers(map, LIGHT);
  if (!layers.length) return null;
  const canvas = document.createElement("canvas");
  new Raster(canvas).paint(map.layout.area.value, layers, 2);
  return canvas.toDataURL();
}

function Picture({ map }: MapProps) {
  const { session, layout } = map;
  const { paper, ink, muted } = LIGHT.colours;
  const area = layout.area.value;
  const ruler = new Ruler();
  const legend = legendOf(session, LIGHT);
  const widths = legend.map(({ text }) => ruler.width(text) + 28);
  const places = flow(widths, area.width);
  const { event, cost } = statusOf(session);
  const said = [...(session.revision.value.lastMove ? [event, cost] : []), ...notesOf(map)];
  const notes = wrapped(said.join(" "), 11, area.width, ruler);
  const top = 32 + LINE * ((places.at(-1)?.line ?? 0) + 1);
  const foot = top + MARGIN.top + area.height + MARGIN.bottom + 20;
  const [width, height] = [MARGIN.left + area.width + 2 * PAD, foot + 15 * notes.length + PAD];
  const inner = { x: MARGIN.left, y: MARGIN.top, ...area };
  const crowd = crowdImage(map);
  const title = shortened(session.scene.title, Math.floor(area.width / 8));
  return (
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`} font-family={FONT}>
      <title>{session.scene.title}</title>
      <rect width={width} height={height} fill={paper} />
      <g transform={`translate(${PAD + MARGIN.left} ${PAD})`} fill={ink} font-size={12}>
        <text y={12} font-size={14} font-weight={600}>
          {title}
        </text>
        {legend.map(({ text, ...mark }, n) => (
          <g
            key={mark.side + text}
            transform={`translate(${places[n].x + 5} ${32 + LINE * places[n].line})`}
          >
            <Mark {...mark} />
            <text x={10} y={4}>
              {text}
            </text>
          </g>
        ))}
        {notes.map((line, n) => (
          <text key={line} y={foot + 15 * n} font-size={11} fill={muted}>
            {line}
          </text>
        ))}
      </g>
      <g transform={`translate(${PAD} ${PAD + top})`}>
        <MapAxes map={map} />
        {crowd && <image {...inner} href={crowd} />}
        <svg {...inner} role="group">
          <Drawing map={map} />
        </svg>
      </g>
    </svg>
  );
}

export function svgOf(map: MapParts): Blob {
  const holder = document.createElement("div");
  render(<Picture map={map} />, holder);
  for (const point of holder.querySelectorAll(".caw-point")) {
    point.setAttribute("role", "img");
    for (const name of ["tabindex", "aria-pressed", "data-point"]) point.removeAttribute(name);
  }
  for (const text of holder.querySelectorAll("text")) text.style.unicodeBidi = "plaintext";
  const text = new XMLSerializer().serializeToString(holder.children[0]);
  render(null, holder);
  return new Blob([text], { type: "image/svg+xml" });
}

export async function pngOf(map: MapParts): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgOf(map));
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(3 * image.width, 3 * image.height);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob();
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
