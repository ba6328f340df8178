// What the table measures, in its order.

import { chromium } from "@playwright/test";
import { statSync } from "node:fs";
import { LAUNCH_OPTIONS } from "../scripts/lib/chromium.js";
import { serve } from "../scripts/lib/server.js";
import { firstBuild } from "./first-build.js";
import { firstVisit, gzippedFiles } from "./loading.js";
import { CLASSICS, MERT_ETAS, median, siteOf } from "./measure.js";
import { againstSaga, experiment, growth, pythonStudy, speeds, writeHeftProject } from "./native.js";
import { cameraCurve, dragging, largeWorkflow, mertSweep, slider } from "./page.js";

/** @typedef {import("./measure.js").Build} Build */
/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {[title: string, values: number | number[], unit: string]} Row */

/**
 * @typedef {object} Work
 * @property {(build: Build) => Promise<Row[]>} measure
 * @property {boolean} [isOnlyThisBuild] Whether it always runs this checkout, so that another commit cannot be compared.
 * @property {boolean} [isSlow] Whether it is measured only once.
 */

/**
 * In a browser of its own, so that no work inherits another's memory.
 * @template T
 * @param {(browser: Browser) => Promise<T>} work
 */
async function inChromium(work) {
  const browser = await chromium.launch(LAUNCH_OPTIONS);
  return work(browser).finally(() => browser.close());
}

/**
 * @template T
 * @param {Build} build
 * @param {(browser: Browser, url: string) => Promise<T>} work
 */
async function onSite(build, work) {
  const site = await serve(siteOf(build));
  return inChromium((browser) => work(browser, site.url)).finally(site.close);
}

/** @type {Work["measure"]} */
async function measureLoading(build) {
  const loopback = await inChromium((browser) => firstVisit(browser, siteOf(build), "loopback"));
  const slow = await inChromium((browser) => firstVisit(browser, siteOf(build), "slow"));
  return [
    ["Download before the first schedule, gzipped", slow.kilobytes, " kB"],
    ["Time to the first schedule, served from the same machine", loopback.milliseconds, " ms"],
    ["Time to the first schedule at 10 Mbit/s", slow.milliseconds, " ms"],
  ];
}

/** @type {Work["measure"]} */
async function measureSizes(build) {
  const files = [...gzippedFiles(siteOf(build))];
  /** @param {string} part */
  const kilobytes = (part) => files.reduce((sum, [path, packed]) => sum + (path.includes(part) ? packed.length / 1000 : 0), 0);
  return [
    ["Download of the importer, gzipped", kilobytes("/importer"), " kB"],
    ["Size of `dagwatt.html`", statSync(`${siteOf(build)}/dagwatt.html`).size / 1000, " kB"],
  ];
}

/** @type {Work["measure"]} */
async function measureSlider(build) {
  const { redraws, longTasks } = await onSite(build, slider);
  return [
    ["From a move of the slider to the new Gantt chart, 223 tasks: median and worst", [median(redraws), Math.max(...redraws)], " ms"],
    ["Times that the page froze for over 50 ms during those moves", longTasks.length, ""],
  ];
}

/** @type {Work["measure"]} */
async function measureSweep(build) {
  const native = speeds(build, MERT_ETAS.map((eta) => `mert-${eta}`));
  const { atRest, busy } = await onSite(build, mertSweep);
  return [
    [`MERT natively, 223 tasks, at η = ${MERT_ETAS.join(", ")}`, native, " ms"],
    ["The same runs in Chromium, with the page at rest", atRest, " ms"],
    ["The same runs in Chromium, while the page redraws", busy, " ms"],
  ];
}

/** @type {Work["measure"]} */
async function measureLarge(build) {
  const { seconds, memory, graph, gantt } = await onSite(build, largeWorkflow);
  return [
    ["From opening a file of 10,000 tasks to its schedule", seconds, " s"],
    ["Memory with 10,000 tasks: the page's process, and all of Chromium's renderers", [memory.largest, memory.together], " MB"],
    ["Panning and zooming 10,000 tasks: the Gantt chart, and the graph", [gantt, graph], " frames a second"],
  ];
}

/** @type {Work["measure"]} */
async function measureGrowth(build) {
  const rows = growth(build);
  return [
    [`Time for 11,475 tasks: ${rows.map((row) => `\`${row.algorithm}\``).join(", ")}`, rows.map((row) => row.seconds), " s"],
    ["Those times, against the times for 11 times fewer tasks", rows.map((row) => row.time), "×"],
    ["Their memory, against that for 11 times fewer tasks", rows.map((row) => row.memory), "×"],
  ];
}

/** @type {Work["measure"]} */
async function measureOthers(build) {
  const [{ SAGA_PYTHON, MONTAGE_DAX }, path] = [process.env, writeHeftProject()];
  const saga = SAGA_PYTHON ? againstSaga(SAGA_PYTHON, path) : undefined;
  /** @type {(Row | undefined)[]} */
  const rows = [
    ["EAFTS with FA, 223 tasks, at η = 1.003", speeds(build, ["eafts-1.003"]), " ms"],
    ["HEFT, 1,000 tasks", speeds(build, ["heft"], { HEFT_PROJECT: path }), " ms"],
    saga && ["SAGA's HEFT, 1,000 tasks", saga.seconds, " s"],
    saga && ["The makespans of dagwatt's HEFT and of SAGA's", saga.makespans, ""],
    ["CPOP, PEFT, Min-Min, Max-Min, ETF and DLS, 1,000 tasks", speeds(build, CLASSICS, { HEFT_PROJECT: path }), " ms"],
    ["The same six, with all 1,000 tasks ready at once", speeds(build, CLASSICS.map((id) => `${id}-wide`)), " ms"],
    MONTAGE_DAX ? ["Reading the Pegasus file Montage_1000", speeds(build, ["montage"]), " ms"] : undefined,
  ];
  return rows.filter((row) => row !== undefined);
}

/** @type {Work["measure"]} */
async function measurePython() {
  const { ours, theirs } = pythonStudy(process.env.DAGWATT_PYTHON ?? "python3", process.env.SAGA_PYTHON);
  /** @type {(Row | undefined)[]} */
  const rows = [
    ["Python's `sweep` of HEFT, 1,000 graphs of 100 tasks, on 8 and 32 processors", ours.sweep, " s"],
    ["The same on 8 processors, as a loop over `generate` and `schedule`", ours.loop, " s"],
    ["The same on 8 processors, with a list scheduler written in Python", ours.own, " s"],
    ["dagwatt's HEFT, 1,000 graphs of 100 tasks on 8 identical processors", ours.identical, " s"],
    theirs && ["SAGA's HEFT on those graphs", theirs.seconds, " s"],
    theirs && ["The mean makespans of dagwatt's HEFT and of SAGA's", [ours.makespan, theirs.makespan], ""],
    ["Memory of `iter_sweep`, after 1,000 and after 100,000 graphs", ours.megabytes, " MB"],
  ];
  return rows.filter((row) => row !== undefined);
}

/** @type {Work["measure"]} */
async function measureExperiment() {
  const { seconds, megabytes } = await experiment();
  return [
    ["Time of the paper's whole experiment", seconds, " s"],
    ["Memory of the paper's whole experiment", megabytes, " MB"],
  ];
}

/** @type {Record<string, Work>} */
export const WORKS = {
  loading: { measure: measureLoading },
  sizes: { measure: measureSizes, isSlow: true },
  slider: { measure: measureSlider },
  sweep: { measure: measureSweep },
  curve: { measure: async (build) => [["Drawing the energy curve of the camera example", await onSite(build, cameraCurve), " s"]] },
  large: { measure: measureLarge },
  growth: { measure: measureGrowth },
  dragging: {
    measure: async (build) => [["Moving and stretching a bar by hand, 100 tasks on 8 processors", await onSite(build, dragging), " frames a second"]],
  },
  others: { measure: measureOthers, isOnlyThisBuild: true, isSlow: true },
  python: { measure: measurePython, isOnlyThisBuild: true, isSlow: true },
  experiment: { measure: measureExperiment, isOnlyThisBuild: true, isSlow: true },
  serve: { measure: async ({ commit }) => [["The first `scripts/serve`, with no tools installed", await firstBuild(commit), " s"]], isSlow: true },
};
