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
 * @property {boolean} [isNew] Whether the first release cannot do it, so that it is not compared.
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
    ["download before the first schedule, gzipped", slow.kilobytes, " kB"],
    ["first schedule on screen, on loopback", loopback.milliseconds, " ms"],
    ["and at 10 Mbit/s", slow.milliseconds, " ms"],
  ];
}

/** @type {Work["measure"]} */
async function measureSizes(build) {
  const files = [...gzippedFiles(siteOf(build))];
  /** @param {string} part */
  const kilobytes = (part) => files.reduce((sum, [path, packed]) => sum + (path.includes(part) ? packed.length / 1000 : 0), 0);
  return [
    ["the importer, gzipped", kilobytes("/importer"), " kB"],
    ["the single file, on a disk", statSync(`${siteOf(build)}/dagwatt.html`).size / 1000, " kB"],
  ];
}

/** @type {Work["measure"]} */
async function measureSlider(build) {
  const { redraws, longTasks } = await onSite(build, slider);
  return [
    ["slider to redrawn Gantt, 223 tasks: median and worst", [median(redraws), Math.max(...redraws)], " ms"],
    ["main-thread tasks over 50 ms meanwhile", longTasks.length, ""],
  ];
}

/** @type {Work["measure"]} */
async function measureSweep(build) {
  const native = speeds(build, MERT_ETAS.map((eta) => `mert-${eta}`));
  const { atRest, busy } = await onSite(build, mertSweep);
  /** @param {number[]} times */
  const againstNative = (times) => times.map((time, index) => time / native[index]);
  return [
    [`MERT's full sweep, 223 tasks, η = ${MERT_ETAS.join(", ")}`, native, " ms"],
    ["the same in Chromium, with the page at rest", atRest, " ms"],
    ["and while the page redraws", busy, " ms"],
    ["which is, against native", againstNative(busy), "×"],
  ];
}

/** @type {Work["measure"]} */
async function measureLarge(build) {
  const { seconds, memory, graph, gantt } = await onSite(build, largeWorkflow);
  return [
    ["10,000 tasks in the page, from file to schedule", seconds, " s"],
    ["the memory of the page's process, and of all Chromium's renderers", [memory.largest, memory.together], " MB"],
    ["panning and zooming their Gantt chart and their graph", [gantt, graph], " frames a second"],
  ];
}

/** @type {Work["measure"]} */
async function measureGrowth(build) {
  const rows = growth(build);
  return [
    [`11× the tasks: the time of ${rows.map((row) => `\`${row.algorithm}\``).join(", ")}`, rows.map((row) => row.time), "×"],
    ["which is then", rows.map((row) => row.seconds), " s"],
    ["and their memory", rows.map((row) => row.memory), "×"],
  ];
}

/** @type {Work["measure"]} */
async function measureOthers(build) {
  const [{ SAGA_PYTHON, MONTAGE_DAX }, path] = [process.env, writeHeftProject()];
  const saga = SAGA_PYTHON ? againstSaga(SAGA_PYTHON, path) : undefined;
  /** @type {(Row | undefined)[]} */
  const rows = [
    ["EAFTS with FA, 223 tasks, η = 1.003", speeds(build, ["eafts-1.003"]), " ms"],
    ["HEFT, 1,000 tasks", speeds(build, ["heft"], { HEFT_PROJECT: path }), " ms"],
    saga && ["anrg-saga's HEFT on the same", saga.seconds, " s"],
    saga && ["their two makespans", saga.makespans, ""],
    ["CPOP, PEFT, Min-Min, Max-Min, ETF and DLS on the same", speeds(build, CLASSICS, { HEFT_PROJECT: path }), " ms"],
    ["and with all 1,000 ready at once", speeds(build, CLASSICS.map((id) => `${id}-wide`)), " ms"],
    MONTAGE_DAX ? ["reading Montage_1000", speeds(build, ["montage"]), " ms"] : undefined,
  ];
  return rows.filter((row) => row !== undefined);
}

/** @type {Work["measure"]} */
async function measurePython() {
  const { ours, theirs } = pythonStudy(process.env.DAGWATT_PYTHON ?? "python3", process.env.SAGA_PYTHON);
  /** @type {(Row | undefined)[]} */
  const rows = [
    ["Python's `sweep` of HEFT, 1,000 graphs of 100 tasks, on 8 and 32 processors", ours.sweep, " s"],
    ["on 8, as a loop over `generate` and `schedule`", ours.loop, " s"],
    ["on 8, with a list scheduler written in Python", ours.own, " s"],
    ["on 8 of one speed, with `sweep`", ours.identical, " s"],
    theirs && ["anrg-saga's HEFT on those", theirs.seconds, " s"],
    theirs && ["their two mean makespans", [ours.makespan, theirs.makespan], ""],
    ["the memory of `iter_sweep` after 1,000 and 100,000 graphs", ours.megabytes, " MB"],
  ];
  return rows.filter((row) => row !== undefined);
}

/** @type {Work["measure"]} */
async function measureExperiment() {
  const { seconds, megabytes } = await experiment();
  return [
    ["the paper's experiment, natively", seconds, " s"],
    ["its memory", megabytes, " MB"],
  ];
}

/** @type {Record<string, Work>} */
export const WORKS = {
  loading: { measure: measureLoading },
  sizes: { measure: measureSizes, isNew: true, isSlow: true },
  slider: { measure: measureSlider },
  sweep: { measure: measureSweep },
  curve: {
    measure: async (build) => [["the camera example's energy curve", await onSite(build, cameraCurve), " s"]],
    isNew: true,
  },
  large: { measure: measureLarge },
  growth: { measure: measureGrowth },
  dragging: {
    measure: async (build) => [["carrying and stretching a bar, 100 tasks on 8 processors", await onSite(build, dragging), " frames a second"]],
    isNew: true,
  },
  others: { measure: measureOthers, isNew: true, isSlow: true },
  python: { measure: measurePython, isNew: true, isSlow: true },
  experiment: { measure: measureExperiment, isNew: true, isSlow: true },
  serve: { measure: async ({ commit }) => [["`scripts/serve` on a fresh machine", await firstBuild(commit), " s"]], isSlow: true },
};
