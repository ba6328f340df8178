// Joins the page's JavaScript into one script, since each further request delays the first screen.

import { build } from "esbuild";
import { readFileSync } from "node:fs";

export const PROGRAMS = ["app", "importer"];

/**
 * Supplies what `www/bindings.d.ts` declares.
 * @param {string} folder
 * @returns {import("esbuild").Plugin}
 */
function bindingsFrom(folder) {
  /** @param {string} program */
  const bind = (program) => `export const ${program} = (bridge) => {\n${readFileSync(`${folder}/${program}.js`, "utf8")}\nreturn wasm_bindgen;\n};`;
  return {
    name: "bindings",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/bindings\.js$/ }, ({ path }) => ({ path, namespace: "bindings" }));
      bundler.onLoad({ filter: /./, namespace: "bindings" }, () => ({ contents: PROGRAMS.map(bind).join("\n") }));
    },
  };
}

/**
 * @param {string} folder Trunk's output.
 * @returns {Promise<string>} A module, which is safe inside a script element.
 */
export async function bundle(folder) {
  const { outputFiles } = await build({ entryPoints: ["www/main.js"], bundle: true, format: "esm", minify: true, write: false, plugins: [bindingsFrom(folder)] });
  return outputFiles[0].text;
}
