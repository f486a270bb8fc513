// A figure as a PNG that knows its own size.

const MM_PER_INCH = 25.4;

/** `millimetres` is its width. Line art needs 600 dots to the inch in print, and a slide 4K. */
export async function pngOf(svg: string, millimetres: number): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  try {
    await image.decode();
    const dotsPerInch = millimetres > 180 ? 288 : 600;
    const [, , across, down] = (/viewBox="([^"]+)"/.exec(svg)?.[1] ?? "").split(" ").map(Number);
    const width = (millimetres / MM_PER_INCH) * dotsPerInch;
    const canvas = new OffscreenCanvas(Math.round(width), Math.round((width * down) / across));
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return withDensity(await canvas.convertToBlob(), dotsPerInch);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Adds a pHYs chunk after the header, by which a word processor sizes the picture. */
function withDensity(png: Blob, dotsPerInch: number): Blob {
  const HEADER_END = 33;
  const bytes = new Uint8Array(21);
  const chunk = new DataView(bytes.buffer);
  const dotsPerMetre = Math.round((1000 * dotsPerInch) / MM_PER_INCH);
  chunk.setUint32(0, 9);
  bytes.set(new TextEncoder().encode("pHYs"), 4);
  chunk.setUint32(8, dotsPerMetre);
  chunk.setUint32(12, dotsPerMetre);
  chunk.setUint8(16, 1);
  chunk.setUint32(17, crc32(bytes.subarray(4, 17)));
  return new Blob([png.slice(0, HEADER_END), bytes, png.slice(HEADER_END)], { type: "image/png" });
}

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  }
  return ~crc >>> 0;
}
