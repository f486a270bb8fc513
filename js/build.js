// Bundles each widget into one module. The first argument is the output folder.
import { readdirSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: readdirSync("src/entries").map((name) => `src/entries/${name}`),
  outdir: process.argv[2] ?? "../ca_widgets/widgets/static",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  loader: { ".css": "text" },
  logLevel: "warning",
});
