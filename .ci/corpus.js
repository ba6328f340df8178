// Reads every public file of the corpus, and holds the result to the corpus's manifest.
// usage: node .ci/corpus.js BINARY FOLDER

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";

/** @typedef {{ tasks: { time: number | number[] }[], edges: object[] }} Project */

const [binary, folder] = process.argv.slice(2);
const scratch = mkdtempSync(`${tmpdir()}/dagwatt-`);
after(() => rmSync(scratch, { recursive: true }));
const manifest = readFileSync(`${folder}/corpus/MANIFEST.tsv`, "utf8").trim().split("\n").slice(1).map((line) => line.split("\t"));

/**
 * A matrix is opened with the other two of its graph.
 * @param {string} command
 * @param {string} path
 * @param {string[]} flags
 */
function dagwatt(command, path, ...flags) {
  const graph = path.match(/^csv\/[a-z]+_/)?.[0];
  const bandwidth = path.includes("_BW") ? path : `${graph}resource_BW.csv`;
  const paths = graph ? [bandwidth, `${graph}task_connectivity.csv`, `${graph}task_exe_time.csv`] : [path];
  return spawnSync(binary, [command, ...paths.map((file) => `${folder}/corpus/${file}`), ...flags], { encoding: "utf8" });
}

/**
 * The manifest's sum, after the conversions and mends that the report states.
 * @param {string} path
 * @param {number} sum
 * @param {string} report
 */
function expectedSum(path, sum, report) {
  const negatives = readFileSync(`${folder}/corpus/${path}`, "utf8").matchAll(/runtime="-([\d.]+)"/g);
  const mended = [...negatives].reduce((total, match) => total + Number(match[1]), 0);
  assert.equal(mended > 0, report.includes("negative runtimes set to 0"));
  const missing = Number(report.match(/a time of 1 for (\d+) tasks? without/)?.[1] ?? 0);
  return sum / (report.includes("1 GFLOP/s") ? 1e9 : 1) + mended + missing;
}

for (const [path, , , , tasks, edges, sums, quirks] of manifest) {
  test(path, () => {
    const { status, stdout, stderr } = dagwatt("convert", path);
    if (quirks.includes("CYCLE")) return assert(status === 2 && stderr.includes("form a cycle"), stderr);
    assert.equal(status, 0, stderr);
    const project = /** @type {Project} */ (JSON.parse(stdout));
    if (tasks !== "-") assert.deepEqual([project.tasks.length, project.edges.length], [Number(tasks), Number(edges)]);
    for (const [processor, sum] of (sums === "-" ? [] : sums.split("|")).entries()) {
      const found = project.tasks.reduce((total, { time }) => total + (Array.isArray(time) ? time[processor] : time), 0);
      assert(Math.abs(found / expectedSum(path, Number(sum), stderr) - 1) < 1e-9, `the times add up to ${found}`);
    }
    const result = dagwatt("schedule", path, "--json");
    assert.equal(result.status, 0, result.stderr);
    writeFileSync(`${scratch}/project.json`, stdout);
    const check = spawnSync("python3", [`${folder}/check_schedule.py`, `${scratch}/project.json`, "-"], { input: result.stdout, encoding: "utf8" });
    assert.equal(check.stdout.trim(), "valid");
  });
}

test("the BLAST run is one workflow in every version of WfFormat", () => {
  const versions = manifest.filter(([path]) => path.includes("blast")).map(([path]) => ({ ...JSON.parse(dagwatt("convert", path).stdout), name: "" }));
  assert.equal(versions.length, 4);
  for (const version of versions) assert.deepEqual(version, versions[0]);
});

test("HEFT gives the known makespans on the matrices", () => {
  const makespans = ["canonical", "random", "peft"].map((graph) => {
    return JSON.parse(dagwatt("schedule", `csv/${graph}graph_resource_BW.csv`, "--algorithm", "heft", "--json").stdout).makespan.toFixed(4);
  });
  assert.deepEqual(makespans, ["80.0000", "184.1294", "133.0000"]);
});
