// Splits the program in two downloads: the first screen's code, and the rest.
//
// The first part keeps all the data and every function's place. A deferred function is left as a stub, which
// waits for the rest if that has not come, and then calls into it. Whatever only deferred functions use goes with
// them. So a wrong entry in `deferred.js` can cost time, but never changes a result.

import binaryen from "binaryen";
import { functionSizes } from "./function-sizes.js";

/** @typedef {binaryen.Module} Module */
/** @typedef {binaryen.FunctionInfo} FunctionInfo */

// `www/rest.js` and `src/bin/app.rs` use these three names too.
const FIRST_PART = "first";
const HAS_REST = "hasRest";
const WAIT_FOR_REST = "waitForRest";
/** The table through which stubs call. The rest fills it as it is linked. */
const LINKS = "links";

/** The compiler merges small functions that are alike, so their names may be another's. */
const FEWEST_BYTES = 250;

const { Features } = binaryen;
/** What rustc uses, and every browser with SIMD has. */
const FEATURES =
  Features.MutableGlobals | Features.SignExt | Features.NontrappingFPToInt | Features.BulkMemory | Features.BulkMemoryOpt |
  Features.ReferenceTypes | Features.Multivalue | Features.SIMD128;

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} item
 */
const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));

/** @param {Module} module */
const functionsOf = (module) => listOf(module.getNumFunctions(), (index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
/** @param {Module} module */
const tablesOf = (module) => listOf(module.getNumTables(), (index) => binaryen.getTableInfo(module.getTableByIndex(index)));
/** @param {Module} module */
const globalsOf = (module) => listOf(module.getNumGlobals(), (index) => binaryen.getGlobalInfo(module.getGlobalByIndex(index)));
/** @param {Module} module */
const exportsOf = (module) => listOf(module.getNumExports(), (index) => binaryen.getExportInfo(module.getExportByIndex(index)));

/** @param {Uint8Array} program */
function read(program) {
  const module = binaryen.readBinary(program);
  module.setFeatures(FEATURES);
  return module;
}

/** @param {Module} module */
const dropUnused = (module) => module.runPasses(["remove-unused-module-elements"]);

/**
 * Binaryen writes a name's spaces and brackets as codes.
 * @param {string} name
 */
const readable = (name) => name.replace(/\\([0-9a-f]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

/**
 * @param {Module} module
 * @param {FunctionInfo} deferred
 * @param {number} slot Its place in the links.
 * @param {string} wait The function that waits for the rest.
 */
function replaceByStub(module, { name, params, results }, slot, wait) {
  const operands = binaryen.expandType(params).map((type, index) => module.local.get(index, type));
  const lacksRest = module.i32.eqz(module.global.get(HAS_REST, binaryen.i32));
  const forward = module.call_indirect(LINKS, module.i32.const(slot), operands, params, results);
  module.removeFunction(name);
  module.addFunction(name, params, results, [], module.block(null, [module.if(lacksRest, module.call(wait, [], binaryen.none)), forward], results));
}

/**
 * @param {Uint8Array} program
 * @param {string[]} deferred
 */
function withStubs(program, deferred) {
  const module = read(program);
  const wait = exportsOf(module).find(({ name }) => name === WAIT_FOR_REST)?.value;
  if (!wait) throw new Error(`the program does not export ${WAIT_FOR_REST}`);
  module.addGlobal(HAS_REST, binaryen.i32, true, module.i32.const(0));
  module.addGlobalExport(HAS_REST, HAS_REST);
  module.addTable(LINKS, deferred.length, deferred.length);
  // Exported, so that Binaryen takes nothing for granted about their contents.
  for (const { name } of tablesOf(module)) module.addTableExport(name, `table ${name}`);
  for (const { name } of globalsOf(module)) module.addGlobalExport(name, `global ${name}`);
  // Only the first part is given the JavaScript functions, so it keeps them all to hand on.
  functionsOf(module).forEach((each, index) => each.module && module.addFunctionExport(each.name, String(index)));
  deferred.forEach((name, slot) => replaceByStub(module, binaryen.getFunctionInfo(module.getFunction(name)), slot, wait));
  dropUnused(module);
  return module;
}

/**
 * The program, with its state and the first part's functions imported from there.
 * @param {Uint8Array} program
 * @param {string[]} linked The functions that have stubs.
 * @param {Set<string>} inFirst The functions that the first part has whole.
 */
function restOf(program, linked, inFirst) {
  const module = read(program);
  for (const { name } of exportsOf(module)) module.removeExport(name);
  while (module.getNumElementSegments() > 0) module.removeElementSegment(binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0)).name);
  const { initial } = module.getMemoryInfo();
  module.setMemory(initial, -1, null, []);
  module.addMemoryImport("0", FIRST_PART, "memory");
  module.addTable(LINKS, linked.length, linked.length);
  for (const { name } of tablesOf(module)) module.addTableImport(name, FIRST_PART, `table ${name}`);
  for (const { name, type, mutable } of globalsOf(module)) {
    module.removeGlobal(name);
    module.addGlobalImport(name, FIRST_PART, `global ${name}`, type, mutable);
  }
  functionsOf(module).forEach(({ name, params, results }, index) => {
    if (!inFirst.has(name)) return;
    module.removeFunction(name);
    module.addFunctionImport(name, FIRST_PART, String(index), params, results);
  });
  module.addActiveElementSegment(LINKS, LINKS, linked, module.i32.const(0));
  dropUnused(module);
  return module;
}

/**
 * @param {Uint8Array} program With its functions' names.
 * @param {(name: string) => boolean} isDeferred
 * @returns {{ first: Uint8Array, rest: Uint8Array }} With their functions' names.
 */
export function split(program, isDeferred) {
  binaryen.setDebugInfo(true);
  const defined = functionsOf(read(program)).flatMap(({ name, module }) => (module ? [] : [name]));
  const sizes = functionSizes(program);
  const deferred = defined.filter((name, index) => sizes[index] >= FEWEST_BYTES && isDeferred(readable(name)));
  // A trial shows which of them the first part still refers to.
  const referred = new Set(functionsOf(withStubs(program, deferred)).map(({ name }) => name));
  const linked = deferred.filter((name) => referred.has(name));

  const first = withStubs(program, linked);
  const inFirst = new Set(functionsOf(first).map(({ name }) => name));
  linked.forEach((name) => inFirst.delete(name));
  const rest = restOf(program, linked, inFirst);
  const exported = new Set(exportsOf(first).map(({ name }) => name));
  for (const { name, base } of functionsOf(rest)) if (base && !exported.has(base)) first.addFunctionExport(name, base);
  return { first: first.emitBinary(), rest: rest.emitBinary() };
}
