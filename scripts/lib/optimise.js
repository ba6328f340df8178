// Makes a module small: it takes out the messages of panics, and runs wasm-opt, which also drops the functions' names.

import binaryen from "binaryen";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

const WASM_OPT = "node_modules/binaryen/bin/wasm-opt";
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue"].map((feature) => `--enable-${feature}`);
/** Functions are kept apart and sorted by name: neighbours are then alike, and compress better. */
const PASSES = ["-O2", "--one-caller-inline-max-function-size=0", "--low-memory-unused", "--zero-filled-memory", "--reorder-functions-by-name"];
/** The functions of Rust's core library that start a panic. None of them returns. */
const PANICS = /^core\[\w+\]::(panicking::|cell::panic_|(option|result)::(unwrap|expect)_failed$|slice::index::slice_index_fail$|str::slice_error_fail$)/;

/** Its type declarations put these on a module, where they are not. */
const functions = /** @type {{ Function: binaryen.Module["Function"] }} */ (/** @type {unknown} */ (binaryen)).Function;

/**
 * Every check stays, and traps at once. Passing each one's place in the source took a fortieth of the download.
 * A quick build keeps the messages.
 * @param {string} path It is rewritten.
 */
function trapOnPanic(path) {
  const module = binaryen.readBinary(readFileSync(path));
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const func = module.getFunctionByIndex(index);
    if (PANICS.test(functions.getName(func))) functions.setBody(func, module.unreachable());
  }
  binaryen.setDebugInfo(true);
  writeFileSync(path, module.emitBinary());
  module.dispose();
}

/** @param {string} path It is rewritten. */
export async function optimise(path) {
  trapOnPanic(path);
  await promisify(execFile)(process.execPath, [WASM_OPT, ...FEATURES, ...PASSES, path, "--output", path]);
}
