// The order of the source's layers, and the imports that break it or go round in a circle.

/** @typedef {Map<string, Set<string>>} Imports For each file, the files that it uses. */

/**
 * The parts of a folder, from top to bottom. A part may use only those after it.
 * @type {Record<string, string[]>}
 */
export const LAYERS = {
  "": ["lib.rs", "ui", "state", "cli", "python", "library", "chart", "study", "format", "algorithm", "model"],
  "algorithm/": [
    "mod.rs",
    "run.rs",
    "shortfall.rs",
    "lateness.rs",
    "outcome.rs",
    "rivals.rs",
    "registry.rs",
    "frontier",
    "paper",
    "baseline",
    "classic",
    "frequency",
    "sweep",
    "method.rs",
    "list",
    "interrupt.rs",
  ],
};

/**
 * @param {Imports} imports
 * @param {string} folder
 * @param {string[]} parts
 * @returns {string[]}
 */
function breachesIn(imports, folder, parts) {
  /** @param {string} file */
  const depthOf = (file) => parts.indexOf(file.slice(folder.length).split("/")[0]);
  /** @param {string} file */
  const isInside = (file) => file.startsWith(folder);
  return [...imports.keys()].filter(isInside).flatMap((file) => {
    if (depthOf(file) < 0) return [`${file} is in no layer; add it to scripts/lib/layers.js`];
    const above = [...(imports.get(file) ?? [])].filter((used) => isInside(used) && depthOf(used) < depthOf(file));
    return above.map((used) => `${file} uses ${used}, which is above it`);
  });
}

/**
 * One circle for each import that closes one.
 * @param {Imports} imports
 * @returns {string[]}
 */
function circlesIn(imports) {
  /** @type {string[]} */
  const circles = [];
  const explored = new Set();
  /** @type {(file: string, trail: string[]) => void} */
  const explore = (file, trail) => {
    if (trail.includes(file)) {
      circles.push(`a circle: ${[...trail.slice(trail.indexOf(file)), file].join(" → ")}`);
    } else if (!explored.has(file)) {
      explored.add(file);
      for (const used of imports.get(file) ?? []) explore(used, [...trail, file]);
    }
  };
  for (const file of imports.keys()) explore(file, []);
  return circles;
}

/**
 * @param {Imports} imports
 * @param {Record<string, string[]>} layers
 * @returns {string[]} A sentence for each fault.
 */
export function layeringFaults(imports, layers) {
  const breaches = Object.entries(layers).flatMap(([folder, parts]) => breachesIn(imports, folder, parts));
  return [...breaches, ...circlesIn(imports)];
}
