// What the native and the browser measurements share.

import { execFileSync } from "node:child_process";

export const TARGET_FOLDER = process.env.CARGO_TARGET_DIR ?? "target";
export const BINARY = `${TARGET_FOLDER}/release/dagwatt`;
export const FFT = "tests/fixtures/fft5-m32.json";
/** As in speed.rs. */
export const MERT_ETAS = [0.9, 0.99, 0.995, 0.999];

export const CLASSICS = ["cpop", "peft", "minmin", "maxmin", "etf", "dls"];

/**
 * A version of dagwatt, built.
 * @typedef {object} Build
 * @property {string} commit
 * @property {string} root Its checkout.
 * @property {string} target Its Cargo target folder.
 */

/** @param {Build} build */
export const siteOf = ({ root }) => `${root}/dist`;

/** @param {number[]} values */
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/**
 * @param {string} command
 * @param {string[]} args
 * @param {{ cwd?: string, env?: Record<string, string> }} [where] `env` is added to this process's.
 */
export function output(command, args, { cwd, env } = {}) {
  return execFileSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28, env: { ...process.env, ...env }, stdio: "pipe" });
}

/**
 * The most resident memory, in MB, that the largest of some processes has while `work` runs, and that they have together.
 * @param {number[]} processes
 * @param {Promise<unknown>} work
 */
export async function peakMemory(processes, work) {
  const peak = { largest: 0, together: 0 };
  const sample = () => {
    try {
      const kilobytes = output("ps", ["-o", "rss=", "-p", processes.join(",")]).trim().split(/\s+/);
      const megabytes = kilobytes.map((each) => Number(each) * 1024e-6);
      peak.largest = Math.max(peak.largest, ...megabytes);
      peak.together = Math.max(peak.together, megabytes.reduce((sum, each) => sum + each));
    } catch {
      // They have ended.
    }
  };
  const timer = setInterval(sample, 250);
  await work.finally(() => clearInterval(timer));
  sample();
  return peak;
}
