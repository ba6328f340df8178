import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { HOSTILE, cluster, dagwatt, scratch } from "./board.js";

/** The first two that this process may use. */
function twoCpus() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  const ranges = /Cpus_allowed_list:\s*(\S+)/.exec(status)?.[1].split(",") ?? [];
  return ranges.map((range) => range.split("-").map(Number)).flatMap(([first, last]) => (last ? [first, first + 1] : [first])).slice(0, 2);
}

const CPUS = twoCpus();
const skip = spawnSync("rt-app", ["--help"]).error ? "rt-app is not installed" : CPUS.length < 2 && "it takes two CPUs";
const [LEFT, RIGHT] = CPUS.map((cpu) => `cpu${cpu}`);
const EDGES = [["A", "B"], ["A", HOSTILE], [HOSTILE, "D"], ["B", "E"], ["D", "F"], ["E", "F"]];

// Data crosses between the cores both ways, with no time to spare, and F runs on both.
const PROJECT = {
  format: "dagwatt",
  version: 2,
  units: { time: "ms" },
  period: 200,
  settings: { failures_per_hour: 1e-7 },
  clusters: [cluster("both", [[1000, 1]])],
  processors: [LEFT, RIGHT].map((id) => ({ id, cluster: "both" })),
  tasks: [["A", LEFT, 4], ["B", LEFT, 6], [HOSTILE, RIGHT, 8], ["D", LEFT, 5], ["E", RIGHT, 3], ["F", "both", 40]].map(([id, host, time]) => ({ id, time: { [host]: time } })),
  edges: EDGES.map(([from, to]) => ({ from, to })),
};

/** For each period, the copies that rt-app logged, with their times in µs. */
function replay(context, config) {
  const { folder, read, write } = scratch(context);
  write("replay.json", JSON.stringify(config));
  assert.equal(spawnSync("rt-app", ["replay.json"], { cwd: folder, timeout: 120_000, killSignal: "SIGKILL" }).status, 0);
  const periods = [];
  for (const [cpu, { phases, loop }] of Object.entries(config.tasks)) {
    const log = read(readdirSync(folder).find((name) => name.startsWith(`dagwatt-${cpu}-`)));
    const [names, lines] = [Object.keys(phases), log.split("\n").filter((line) => !line.startsWith("#"))];
    assert.equal(lines.length, names.length * loop);
    lines.forEach((line, index) => {
      const [, , , , start, end] = line.trim().split(/\s+/).map(Number);
      const task = /^run \d+: (.*)$/.exec(names[index % names.length])?.[1];
      if (task) (periods[Math.floor(index / names.length)] ??= []).push({ task, cpu, start, end });
    });
  }
  return periods;
}

const nameOf = (task) => task.replace("\n", " ");

function brokenEdges(copies) {
  const of = (task) => copies.filter((copy) => copy.task === nameOf(task));
  return EDGES.filter(([from, to]) => of(from).some((sender) => of(to).some((receiver) => receiver.start < sender.end)));
}

/** The same replay, with its first copy taking five times as long as was planned. */
function late(config) {
  const copy = structuredClone(config);
  copy.tasks[LEFT].phases["run 1: A"].runtime0 *= 5;
  Object.values(copy.tasks).forEach((thread) => (thread.loop = 3));
  return copy;
}

test("rt-app replays a schedule in its order and keeps its dependencies", { skip }, (context) => {
  const { slots } = JSON.parse(dagwatt(PROJECT, "schedule", "--json"));
  const config = JSON.parse(dagwatt(PROJECT, "export", "rt-app"));
  assert.deepEqual([slots.length, Object.values(config.tasks).map((thread) => thread.cpus[0])], [7, CPUS]);
  const planned = [LEFT, RIGHT].flatMap((cpu) => slots.filter((slot) => slot.processor === cpu).sort((a, b) => a.start - b.start));
  const periods = replay(context, config);
  assert.equal(periods.length, 10);
  for (const copies of periods) {
    assert.deepEqual(copies.map(({ task, cpu }) => [task, cpu]), planned.map(({ task, processor }) => [nameOf(task), processor]));
    assert.deepEqual(brokenEdges(copies), []);
    copies.forEach(({ start, end }, index) => assert.ok(end - start >= 1000 * (planned[index].finish - planned[index].start) - 2));
  }
  // A busy machine can delay the first period's start, but no timer fires early.
  assert.ok(periods[9][0].start - periods[0][0].start > 8 * 200_000);
});

test("a copy that runs late holds up its successors, as timers alone would not", { skip }, (context) => {
  const config = late(JSON.parse(dagwatt(PROJECT, "export", "rt-app")));
  assert.deepEqual(replay(context, config).flatMap(brokenEdges), []);
  for (const phase of Object.values(config.tasks).flatMap((thread) => Object.values(thread.phases))) {
    Object.keys(phase).filter((event) => event.includes("lock")).forEach((event) => delete phase[event]);
  }
  assert.notDeepEqual(replay(context, config).flatMap(brokenEdges), []);
});

test("rt-app replays a whole hyperperiod of two rates, and keeps the accelerator's time free", { skip }, (context) => {
  const project = {
    ...PROJECT,
    version: 3,
    settings: { failures_per_hour: 1 },
    clusters: [...PROJECT.clusters, { ...cluster("gpu", [[500, 1]]), accelerator: true }],
    processors: [...PROJECT.processors, { id: "gpu0", cluster: "gpu" }],
    tasks: [
      { id: "read", time: { [LEFT]: 2 }, period: 50 },
      { id: "steer", time: { [RIGHT]: 3 } },
      { id: "grab", time: { [RIGHT]: 5 }, release: 20 },
      { id: "find", time: { gpu: 60 } },
      { id: "tell", time: { [LEFT]: 4 } },
    ],
    edges: [{ from: "read", to: "steer" }, { from: "grab", to: "find" }, { from: "find", to: "tell" }, { from: "tell", to: "steer", sampled: true }],
  };
  const config = JSON.parse(dagwatt(project, "export", "rt-app"));
  assert.deepEqual(Object.keys(config.tasks), [LEFT, RIGHT]);
  assert.match(config.note, /gpu0/);
  const periods = replay(context, config);
  assert.equal(periods.length, 10);
  const jobs = (task) => [0, 1, 2, 3].map((job) => `${task} #${job}`);
  for (const copies of periods) {
    const of = (name) => copies.find((copy) => copy.task === name);
    assert.deepEqual(copies.map((copy) => copy.task).sort(), ["grab", ...jobs("read"), ...jobs("steer"), "tell"]);
    jobs("steer").forEach((name, job) => assert.ok(of(name).start >= of(`read #${job}`).end));
  }
  // A busy machine can delay any copy, but hardly the same one in every period.
  const gap = (from, to) => periods.map((copies) => [from, to].map((name) => copies.find((copy) => copy.task === name).start)).map(([a, b]) => b - a).sort((a, b) => a - b)[5];
  assert.ok(Math.abs(gap("read #0", "read #3") - 150_000) < 15_000);
  assert.ok(gap("grab", "tell") > 50_000);
});
