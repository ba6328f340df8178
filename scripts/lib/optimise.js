// Makes a module small: it takes out the messages of panics, runs wasm-opt, and puts similar functions side by side.

import binaryen from "binaryen";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { namedBySimilarity } from "./function-order.js";

const WASM_OPT = "node_modules/binaryen/bin/wasm-opt";
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "reference-types", "multivalue"].map((feature) => `--enable-${feature}`);
/** Functions are kept apart, since small ones have more in common, and so compress better. */
const PASSES = ["-O2", "--one-caller-inline-max-function-size=0", "--low-memory-unused", "--zero-filled-memory"];
/** The functions of Rust's core library that start a panic. None of them returns. */
const PANICS = /^core\[\w+\]::(panicking::|cell::panic_|(option|result)::(unwrap|expect)_failed$|slice::index::slice_index_fail$|str::slice_error_fail$)/;

/** Its type declarations put these on a module, where they are not. */
const functions = /** @type {{ Function: binaryen.Module["Function"] }} */ (/** @type {unknown} */ (binaryen)).Function;

/**
 * @typedef {object} DataReader What a module has, though its type declarations lack it.
 * @property {(segment: number) => { offset: number, data: ArrayBuffer }} getDataSegmentInfo
 */

/**
 * Each panic has a record of its file, line and column among the constants. Nothing reads those once panics trap.
 * @param {Buffer} constants They are changed in place.
 * @param {number} address Of the first of them, in the module's memory.
 */
function blankPlacesOfPanics(constants, address) {
  const [RECORD_BYTES, MOST_LINES, MOST_COLUMNS] = [16, 100_000, 1000];
  /** @type {Map<number, number>} */
  const fileNames = new Map();
  for (let at = 0; at + RECORD_BYTES <= constants.length; at += 4) {
    const [file, length, line, column] = [0, 4, 8, 12].map((field) => constants.readUInt32LE(at + field));
    const end = file - address + length;
    const namesSource = file >= address && length > 3 && end < constants.length && constants.toString("latin1", end - 3, end + 1) === ".rs\0";
    if (namesSource && line > 0 && line < MOST_LINES && column > 0 && column < MOST_COLUMNS) {
      constants.fill(0, at, at + RECORD_BYTES);
      fileNames.set(file - address, end);
    }
  }
  for (const [start, end] of fileNames) constants.fill(0, start, end);
}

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
  const bytes = Buffer.from(module.emitBinary());
  const { offset, data } = /** @type {DataReader} */ (/** @type {unknown} */ (module)).getDataSegmentInfo(module.getDataSegmentByIndex(0));
  const start = bytes.indexOf(Buffer.from(data));
  blankPlacesOfPanics(bytes.subarray(start, start + data.byteLength), offset);
  writeFileSync(path, bytes);
  module.dispose();
}

/** @param {string} path It is rewritten. */
export async function optimise(path) {
  /** @param {string[]} passes It drops the functions' names when it is done. */
  const wasmOpt = (passes) => promisify(execFile)(process.execPath, [WASM_OPT, ...FEATURES, ...passes, path, "--output", path]);
  trapOnPanic(path);
  await wasmOpt(PASSES);
  writeFileSync(path, namedBySimilarity(readFileSync(path)));
  await wasmOpt(["--reorder-functions-by-name"]);
}
