import { useLayoutEffect, useRef } from "preact/hooks";
import { type Layer, Raster } from "../draw/raster";
import type { Size } from "../math/frame";

/** A canvas of marks that are too many to be elements. */
export function RasterCanvas({ size, layers }: { size: Size; layers: Layer[] }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const raster = useRef<Raster | null>(null);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    raster.current ??= new Raster(canvas.current);
    raster.current.paint(size, layers, devicePixelRatio);
  });
  return <canvas ref={canvas} class="caw-layer" />;
}
