// Prints the table of docs/performance.md. `scripts/bench` builds this checkout, and passes its arguments on.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { TARGET_FOLDER, median, output, siteOf } from "./measure.js";
import { WORKS } from "./works.js";

/** @typedef {import("./measure.js").Build} Build */
/** @typedef {import("./works.js").Row} Row */

const ROUNDS = 3;

/**
 * Builds an earlier commit with its own scripts, once. It is kept outside the checkout, whose settings it would inherit.
 * @param {string} name
 * @returns {Build}
 */
function earlierBuild(name) {
  const commit = output("git", ["rev-parse", "--verify", `${name}^{commit}`]).trim();
  const root = resolve(process.env.DAGWATT_TOOLS ?? TARGET_FOLDER, "releases", commit);
  const build = { commit, root, target: `${root}/target` };
  if (existsSync(siteOf(build))) return build;
  mkdirSync(root, { recursive: true });
  output("git", ["archive", "--output", `${root}.tar`, commit]);
  output("tar", ["-xf", `${root}.tar`], { cwd: root });
  execFileSync("scripts/build", { cwd: root, env: { ...process.env, CARGO_TARGET_DIR: build.target }, stdio: ["ignore", 2, 2] });
  return build;
}

/** @param {string[]} cells */
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

/** @param {number} value */
const figure = (value) => (value >= 10 || Number.isInteger(value) ? Math.round(value).toLocaleString("en") : value.toPrecision(2));

/**
 * @param {Row[][]} rounds
 * @param {number} row
 * @returns {number[]} The median of each of its values.
 */
function medians(rounds, row) {
  const lists = rounds.map((rows) => [rows[row][1]].flat());
  return lists[0].map((_, place) => median(lists.map((list) => list[place])));
}

/**
 * The builds take turns, so that a change in the machine's speed meets both.
 * @param {import("./works.js").Work} work
 * @param {Build[]} builds This one, and any earlier one.
 */
async function printWork({ measure, isOnlyThisBuild, isSlow }, builds) {
  const measured = isOnlyThisBuild ? builds.slice(0, 1) : builds;
  /** @type {Row[][][]} */
  const results = measured.map(() => []);
  for (let round = 0; round < (isSlow ? 1 : ROUNDS); round++) {
    for (const [place, build] of measured.entries()) results[place].push(await measure(build));
  }
  results[0][0].forEach(([title, , unit], row) => {
    const [now, earlier] = results.map((rounds) => medians(rounds, row));
    /** @param {number[]} values */
    const show = (values) => values.map(figure).join(", ") + unit;
    const ratios = earlier?.map((value, place) => (value > 0 ? (now[place] / value).toFixed(2) : "–"));
    const comparison = earlier ? [show(earlier), ratios.join(", ")] : builds.length > 1 ? ["", ""] : [];
    printRow([title, show(now), ...comparison]);
  });
}

const { values, positionals } = parseArgs({ options: { against: { type: "string" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(WORKS, name));
if (unknown) {
  console.error(`error: there is no work "${unknown}"; choose from ${Object.keys(WORKS).join(", ")}`);
  process.exit(2);
}

const current = { commit: output("git", ["rev-parse", "HEAD"]).trim(), root: resolve("."), target: resolve(TARGET_FOLDER) };
const builds = values.against ? [current, earlierBuild(values.against)] : [current];
const heading = ["Work", "Measured", ...(values.against ? [values.against, "Ratio"] : [])];
console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores; ${output("rustc", ["--version"]).trim()}\n`);
printRow(heading);
printRow(heading.map(() => "---"));
for (const name of positionals.length > 0 ? positionals : Object.keys(WORKS)) await printWork(WORKS[name], builds);
