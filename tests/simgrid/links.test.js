// An outside check of the times over unequal links.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { test } from "node:test";
import { dagwatt } from "../board/board.js";

// Debian's package is for the system's own Python, which need not be the first on the path.
const python = ["python3", "/usr/bin/python3"].find((python) => spawnSync(python, ["-c", "import simgrid"]).status === 0);
const skip = !python && "SimGrid is not installed";

const graph = (period, tasks) => Object.entries(tasks).map(([id, time]) => ({ id, time, period }));
const PROJECT = {
  format: "dagwatt",
  version: 3,
  processors: [1, 0.8, 1.3, 0.6].map((speed, index) => ({
    id: `P${index}`, speed, static_power: 0.2, capacitance: 1, exponent: 3, fault_rate: 1e-5, fault_sensitivity: 1, min_frequency: 0.4,
  })),
  links: [
    { between: ["P0", "P1"], bandwidth: 4000, latency: 0.05 },
    { between: ["P2", "P0"], bandwidth: 700, latency: 0.4 },
    { between: ["P2", "P3"], bandwidth: 9000, latency: 0 },
    { bandwidth: 1500, latency: 0.2 },
  ],
  tasks: [
    ...graph(100, { read: 1, steer: 2 }),
    ...graph(300, { grab: 3, left: 7, middle: 6, right: 8, join: 4 }),
    { id: "log", time: 2, period: 300, release: 50 },
  ],
  edges: [["read", "steer", 300], ["grab", "left", 2000], ["grab", "middle", 900], ["grab", "right", 1200], ["left", "join", 500], ["middle", "join", 2500], ["right", "join", 100]]
    .map(([from, to, bytes]) => ({ from, to, bytes })),
};

/** The most by which a finish in SimGrid differs from the schedule's. */
function difference(project, slots) {
  const finishes = JSON.parse(execFileSync(python, ["-B", "tests/simgrid/replay.py"], { input: JSON.stringify({ project, slots }) }));
  return Math.max(...slots.map((slot, index) => Math.abs(slot.finish - finishes[index])));
}

for (const [algorithm, reliability] of [["heft", "0.9"], ["rr", "0.9999"], ["eafts", "0.99999"], ["frontier", "0.99999"]]) {
  test(`SimGrid gives the finish times of ${algorithm}, and others on slower links`, { skip }, () => {
    const { slots } = JSON.parse(dagwatt(PROJECT, "schedule", "--json", "--algorithm", algorithm, "--reliability", reliability));
    assert.ok(difference(PROJECT, slots) < 1e-6);
    const slower = PROJECT.links.map((link) => ({ ...link, bandwidth: 0.9 * link.bandwidth }));
    assert.ok(difference({ ...PROJECT, links: slower }, slots) > 1e-3);
  });
}
