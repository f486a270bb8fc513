// The map as an SVG file: always light, with its title, legend and notes, and its text as text.

import { range } from "d3-array";
import { render } from "preact";
import { type Layer, Raster } from "../../draw/raster";
import { LABEL_TYPE } from "../../draw/ruler";
import { markPath } from "../../draw/shapes";
import { LIGHT, PRINT } from "../../draw/theme";
import { MapAxes } from "../../map/axes";
import { CalibratedAxis } from "../../map/calibrated";
import { Drawing } from "../../map/drawing";
import type { MapProps } from "../../map/parts";
import { crowdLayers } from "../../map/points";
import { Mark } from "../../ui/mark";
import { ThemeContext, useTheme } from "../../ui/theme";
import { LINE, type Page } from "./page";

/** Up to so many points of crowds are shapes, which print sharply. More are one image. */
const MOST_SHAPES = 5000;

function Crowds({ map }: MapProps) {
  const layers = crowdLayers(map, useTheme());
  const area = map.layout.area.value;
  if (layers.every((layer) => layer.x.length <= MOST_SHAPES)) {
    return (
      <>
        {layers.map((layer, n) => (
          <CrowdShapes key={n} layer={layer} />
        ))}
      </>
    );
  }
  const canvas = document.createElement("canvas");
  new Raster(canvas).paint(area, layers, 2);
  return <image {...area} href={canvas.toDataURL()} />;
}

function CrowdShapes({ layer }: { layer: Layer }) {
  const { x, y, look, only = range(x.length), hollowFrom = x.length } = layer;
  return (
    <g>
      {only.map((i) => {
        const opacity = layer.opacity * (look?.opacity[i] ?? 1);
        const colour = layer.palette[(look?.colour[i] ?? 0) % layer.palette.length];
        const shape = layer.shapes[((look?.grouping?.codes[i] ?? -1) + 1) % 4];
        const paint = i < hollowFrom ? { fill: colour } : { fill: "none", stroke: colour };
        return (
          opacity > 0 && (
            <path
              key={i}
              transform={`translate(${x[i].toFixed(1)} ${y[i].toFixed(1)})`}
              d={markPath(shape, layer.radius * (look?.size?.[i] ?? 1))}
              opacity={opacity.toFixed(2)}
              {...paint}
            />
          )
        );
      })}
    </g>
  );
}

function Picture({ page }: { page: Page }) {
  const { map, width, height, trim, titleLine, title, legend, notes } = page;
  const { paper, ink, muted } = useTheme().colours;
  const { left, top } = map.layout.margin.value;
  const millimetres = (pixels: number) => `${Number((pixels * page.mmPerPixel).toFixed(2))}mm`;
  const legendTop = trim.edge + titleLine * title.length + 8;
  return (
    <svg
      width={millimetres(width)}
      height={millimetres(height)}
      viewBox={`0 0 ${width} ${height}`}
      {...LABEL_TYPE}
    >
      <title>{title.join(" ") || "Map"}</title>
      <rect width={width} height={height} fill={paper} />
      <g transform={`translate(${trim.edge + page.start} 0)`} fill={ink}>
        {title.map((line, n) => (
          <text
            key={n}
            y={trim.edge + titleLine * n + 0.9 * trim.title}
            font-size={trim.title}
            font-weight={700}
          >
            {line}
          </text>
        ))}
        {legend.map(({ text, x, line, ...mark }, n) => (
          <g key={n} transform={`translate(${x + 5} ${legendTop + LINE.legend * line})`}>
            <Mark {...mark} />
            <text x={9} y={4}>
              {text}
            </text>
          </g>
        ))}
        {notes.map((line, n) => (
          <text key={n} y={page.foot + LINE.notes * n + 17} fill={muted}>
            {line}
          </text>
        ))}
      </g>
      <g transform={`translate(${trim.edge} ${page.top})`}>
        <MapAxes map={map} />
        <svg x={left} y={top} {...map.layout.area.value} role="group">
          <Crowds map={map} />
          <CalibratedAxis map={map} />
          <Drawing map={map} />
        </svg>
      </g>
    </svg>
  );
}

export function svgOf(page: Page): string {
  const holder = document.createElement("div");
  const theme = page.map.session.view.palette.peek() === "grey" ? PRINT : LIGHT;
  render(
    <ThemeContext.Provider value={theme}>
      <Picture page={page} />
    </ThemeContext.Provider>,
    holder,
  );
  for (const point of holder.querySelectorAll(".caw-point")) {
    point.setAttribute("role", "img");
    for (const name of ["tabindex", "aria-pressed", "data-point"]) point.removeAttribute(name);
  }
  for (const text of holder.querySelectorAll("text")) text.style.unicodeBidi = "plaintext";
  const text = new XMLSerializer().serializeToString(holder.children[0]);
  render(null, holder);
  return text;
}
