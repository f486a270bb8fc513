import { coordinatesCsv } from "../model/csv";
import type { MapParts } from "../panes/map/parts";
import { pngOf, svgOf } from "../panes/map/picture";
import { Button } from "../parts/button";

const FORMATS: Record<string, [string, (map: MapParts) => Blob | Promise<Blob>]> = {
  png: ["Map as PNG", pngOf],
  svg: ["Map as SVG", svgOf],
  csv: [
    "Coordinates as CSV",
    ({ session }) =>
      new Blob([coordinatesCsv(session.revision.peek(), session.view)], { type: "text/csv" }),
  ],
};

async function download(map: MapParts, format: string): Promise<void> {
  const { scene, store } = map.session;
  try {
    const link = document.createElement("a");
    const name = scene.title.match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "map";
    link.download = `${name.toLowerCase().slice(0, 60)}.${format}`;
    link.href = URL.createObjectURL(await FORMATS[format][1](map));
    // VS Code saves the file when the click reaches the body.
    document.body.append(link);
    link.click();
    link.remove();
    setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
  } catch (error) {
    store.error.value = `The browser could not make the file: ${error}`;
  }
}

export function Exports({ map, onDone }: { map: MapParts; onDone(): void }) {
  return (
    <div class="caw-menu">
      {Object.entries(FORMATS).map(([format, [words]]) => (
        <Button
          key={format}
          onClick={() => {
            download(map, format);
            onDone();
          }}
        >
          {words}
        </Button>
      ))}
    </div>
  );
}
