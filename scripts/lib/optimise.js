// Runs wasm-opt, which also drops the functions' names.

import { execFile } from "node:child_process";
import { promisify } from "node:util";

const WASM_OPT = "node_modules/binaryen/bin/wasm-opt";
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue"].map((feature) => `--enable-${feature}`);
/** Functions are kept apart and sorted by name: neighbours are then alike, and compress better. */
const PASSES = ["-O2", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];

/** @param {string} path It is rewritten. */
export async function optimise(path) {
  await promisify(execFile)(process.execPath, [WASM_OPT, ...FEATURES, ...PASSES, path, "--output", path]);
}
