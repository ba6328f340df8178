// Finds an order for a module's functions in which each is like those just before it, so that gzip finds more repeats.

const [CUSTOM_SECTION, CODE_SECTION, FUNCTION_NAMES] = [0, 10, 1];
/** Two functions are alike by the runs of this many bytes that they share. */
const RUN = 6;
/** A run that is in more functions than this is always at hand, and says nothing of any. */
const MOST_SHARERS = 60;
/** How far back a repeat counts, in bytes. gzip sees 32 kB, but nearer repeats cost less. */
const WINDOW = 12_000;
/** Added to a function's number of runs, so that one shared run does not make a tiny function the best match. */
const DAMPING = 20;

/**
 * @param {Buffer} module
 * @returns {Buffer[]} The code of each function that it defines.
 */
function bodiesOf(module) {
  let at = 8;
  const leb128 = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (module[at] & 127) * scale;
      if (module[at++] < 128) return value;
    }
  };
  const sized = () => {
    const size = leb128();
    return module.subarray(at, (at += size));
  };
  while (module[at++] !== CODE_SECTION) sized();
  leb128();
  return Array.from({ length: leb128() }, sized);
}

/**
 * Greedily: the next function is the one with the largest share of its runs in the window.
 * @param {Buffer} module
 * @returns {number[]} The new place of each function that it defines.
 */
function placesBySimilarity(module) {
  const bodies = bodiesOf(module);
  const runs = bodies.map((body) => new Set(Array.from({ length: body.length - RUN }, (_, at) => body.readUIntLE(at, RUN))));
  /** @type {Map<number, { sharers: number[], inWindow: number }>} */
  const uses = new Map();
  runs.forEach((own, index) => own.forEach((run) => uses.get(run)?.sharers.push(index) ?? uses.set(run, { sharers: [index], inWindow: 0 })));

  const matches = bodies.map(() => 0);
  /** @type {(index: number, change: 1 | -1) => number} Moves a function into the window or out of it, and gives the change in its bytes. */
  const move = (index, change) => {
    for (const run of runs[index]) {
      const use = uses.get(run);
      if (!use || use.sharers.length > MOST_SHARERS) continue;
      const wasInWindow = use.inWindow > 0;
      use.inWindow += change;
      if (wasInWindow !== use.inWindow > 0) use.sharers.forEach((sharer) => (matches[sharer] += change));
    }
    return change * bodies[index].length;
  };
  /** @param {number} index */
  const likeness = (index) => matches[index] / (runs[index].size + DAMPING);

  const [left, places] = [[...bodies.keys()], bodies.map(() => 0)];
  /** @type {number[]} */
  const recent = [];
  for (let place = 0, bytes = 0; left.length > 0; place++) {
    const next = left.reduce((best, index) => (likeness(index) > likeness(best) ? index : best));
    left.splice(left.indexOf(next), 1);
    places[next] = place;
    recent.push(next);
    bytes += move(next, 1);
    while (bytes > WINDOW && recent.length > 1) bytes += move(Number(recent.shift()), -1);
  }
  return places;
}

/**
 * wasm-opt can sort functions only by name, so each is named after its place.
 * @param {Buffer<ArrayBuffer>} module It has no names.
 */
export function namedBySimilarity(module) {
  /** @type {(value: number) => number[]} */
  const leb128 = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >> 7)]);
  /** @param {Iterable<number> & { length: number }} bytes */
  const sized = (bytes) => [...leb128(bytes.length), ...bytes];
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === "function").length;
  const names = placesBySimilarity(module).map((place, index) => [...leb128(imported + index), ...sized(Buffer.from(String(place).padStart(6, "0")))]);
  const section = [...sized(Buffer.from("name")), FUNCTION_NAMES, ...sized([...leb128(names.length), ...names.flat()])];
  return Buffer.concat([module, Buffer.from([CUSTOM_SECTION, ...sized(section)])]);
}
