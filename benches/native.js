// Runs the native benchmarks, and reads their figures.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { BINARY, TARGET_FOLDER, output, peakMemory } from "./measure.js";

/** @typedef {import("./measure.js").Build} Build */

/**
 * @param {Build} build
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
const cargoBench = ({ root, target }, args, env) => output("cargo", ["bench", "--locked", "--target-dir", target, "--bench", ...args], { cwd: root, env });

/**
 * The medians of some of speed.rs's benchmarks, in milliseconds.
 * @param {Build} build
 * @param {string[]} names
 * @param {Record<string, string>} [env]
 * @returns {number[]}
 */
export function speeds(build, names, env) {
  const results = `${build.target}/criterion`;
  cargoBench(build, ["speed", "--", `^(${names.join("|")})$`], { ...env, CRITERION_HOME: results });
  return names.map((name) => JSON.parse(readFileSync(`${results}/${name}/new/estimates.json`, "utf8")).median.point_estimate / 1e6);
}

/**
 * What growth.rs prints.
 * @param {Build} build
 */
export function growth(build) {
  const ROW = /`(\w+)`.* ([\d.]+)×[^×]*\([\d.]+ to ([\d.]+) s\), ([\d.]+)×/g;
  const rows = [...cargoBench(build, ["growth"]).matchAll(ROW)];
  return rows.map(([, algorithm, time, seconds, memory]) => ({ algorithm, time: Number(time), seconds: Number(seconds), memory: Number(memory) }));
}

/** anrg-saga knows only one time for each task, divided by each processor's speed. */
export function writeHeftProject() {
  /** @type {{ processors: { speed: number }[], tasks: { time: number | number[] }[] }} */
  const project = JSON.parse(output(BINARY, ["generate", "layered", "--size", "1000"]));
  project.processors.forEach((processor, index) => (processor.speed = 1 + index / 16));
  project.tasks.forEach((task) => (task.time = [task.time].flat()[0]));
  const path = resolve(TARGET_FOLDER, "heft-1000.json");
  writeFileSync(path, JSON.stringify(project));
  return path;
}

/**
 * @param {string} python One that has anrg-saga.
 * @param {string} path
 */
export function againstSaga(python, path) {
  /** @type {{ seconds: number, makespan: number }} */
  const theirs = JSON.parse(output(python, ["benches/saga_heft.py", path]));
  const ours = JSON.parse(output(BINARY, ["schedule", path, "--algorithm", "heft", "--eta", "0.5", "--json"]));
  return { seconds: theirs.seconds, makespans: [ours.makespan, theirs.makespan] };
}

/**
 * @param {string} python One that has dagwatt.
 * @param {string | undefined} sagaPython One that has anrg-saga.
 */
export function pythonStudy(python, sagaPython) {
  const folder = resolve(TARGET_FOLDER, "heft-graphs");
  /** @type {{ sweep: number[], loop: number, own: number, megabytes: number[], identical: number, makespan: number }} */
  const ours = JSON.parse(output(python, ["benches/python_sweep.py", folder]));
  /** @type {{ seconds: number, makespan: number } | undefined} */
  const theirs = sagaPython ? JSON.parse(output(sagaPython, ["benches/saga_heft.py", folder])) : undefined;
  return { ours, theirs };
}

export async function experiment() {
  const [start, child] = [performance.now(), spawn(BINARY, ["experiment"], { stdio: "ignore" })];
  const { largest: megabytes } = await peakMemory([Number(child.pid)], once(child, "exit"));
  if (child.exitCode !== 0) throw new Error("the experiment failed");
  return { seconds: (performance.now() - start) / 1000, megabytes };
}
