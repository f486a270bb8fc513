import type { MapParts } from "../../map/parts";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import { coordinatesCsv } from "./csv";
import { pngOf, svgOf } from "./picture";

const FORMATS: Record<string, [string, (map: MapParts) => Blob | Promise<Blob>]> = {
  png: ["Map as PNG", pngOf],
  svg: ["Map as SVG", svgOf],
  csv: [
    "Coordinates as CSV",
    ({ session }) =>
      new Blob([coordinatesCsv(session.revision.peek(), session.view)], { type: "text/csv" }),
  ],
};

async function save(map: MapParts, format: string): Promise<void> {
  const { scene, store } = map.session;
  try {
    download(await FORMATS[format][1](map), scene.title, format);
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
            save(map, format);
            onDone();
          }}
        >
          {words}
        </Button>
      ))}
    </div>
  );
}
