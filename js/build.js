// Bundles each widget into one module. The first argument is the output folder.
import { readdirSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { build, transform } from "esbuild";

// The first versions that have all of color-mix(), :has(), @container and OffscreenCanvas.
const shared = { target: ["chrome111", "firefox121", "safari16.4"], minify: true };

/** A style sheet is imported as text, with the prefixes that those browsers need. */
const styles = {
  name: "styles",
  setup({ onLoad }) {
    onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const options = { ...shared, loader: "css", sourcefile: path, logLevel: "warning" };
      const { code } = await transform(await readFile(path), options);
      return { contents: code, loader: "text" };
    });
  },
};

const outdir = process.argv[2] ?? "../ca_widgets/widgets/static";
const { outputFiles } = await build({
  ...shared,
  entryPoints: readdirSync("src/entries").map((name) => `src/entries/${name}`),
  outdir,
  write: false,
  bundle: true,
  format: "esm",
  charset: "utf8",
  plugins: [styles],
  logLevel: "warning",
});
await mkdir(outdir, { recursive: true });
for (const { path, text, hash } of outputFiles) {
  await writeFile(path, text.replace("BUNDLE_HASH", hash));
}
