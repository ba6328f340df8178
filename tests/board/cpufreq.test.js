import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { HOSTILE, cluster, dagwatt, scratch } from "./board.js";
import { sysfs } from "./sysfs.js";

// To fit the period the one task needs the little cores' top level. The big core is then left idle.
const PROJECT = {
  format: "dagwatt",
  version: 2,
  name: HOSTILE,
  units: { time: "ms", power: "mW" },
  period: 12,
  clusters: [cluster(HOSTILE, [[500, 10], [1036.8, 40]]), cluster("big", [[2000, 900], [800, 300]])],
  processors: [{ id: "cpu4", cluster: "big" }, { id: "cpu0", cluster: HOSTILE }, { id: "any name", cluster: HOSTILE }],
  tasks: [{ id: HOSTILE, time: 10 }],
};

function board(context, bigFiles = {}, bigCpus = [4]) {
  const { folder } = scratch(context);
  const policies = [
    { cpus: [0, 1], files: { scaling_available_frequencies: "500000 1036800 " } },
    { cpus: bigCpus, files: { scaling_governor: "userspace", scaling_setspeed: 2000000, ...bigFiles } },
  ];
  return { folder, ...sysfs(folder, dagwatt(PROJECT, "export", "cpufreq"), policies) };
}

test("the script sets each clock, and restores what was there before its first run", (context) => {
  const { folder, run, state } = board(context);
  for (const args of [[], ["set"]]) {
    const { status, stdout } = run(...args);
    assert.equal(status, 0);
    assert.ok(stdout.includes(`cpu1 (${HOSTILE.replace("\n", " ")}): 1036800 kHz`), stdout);
    assert.deepEqual(state(), [["userspace", "1036800"], ["userspace", "800000"]]);
  }
  assert.equal(run("restore").status, 0);
  assert.deepEqual([state()[0][0], state()[1]], ["schedutil", ["userspace", "2000000"]]);
  assert.deepEqual(readdirSync(folder).sort(), ["clocks.sh", "cpu"]);
  assert.match(run("restore").stderr, /nothing to restore/);
});

for (const [words, files, cpus] of [
  ["no level of 800000 kHz", { scaling_available_frequencies: "1800000 2000000" }],
  ["no userspace governor", { scaling_available_governors: "performance schedutil" }],
  ["is above 800000 kHz", { scaling_min_freq: 1000000 }],
  ["is below 800000 kHz", { scaling_max_freq: 600000 }],
  ["has no cpufreq folder", {}, [5]],
  ["cpu4 (big) is offline", { affected_cpus: "14" }, [4, 14]],
]) {
  test(`on a board where cpu4 fails with "${words}", the script changes nothing`, (context) => {
    const { run, state } = board(context, files, cpus);
    const [before, { status, stderr }] = [state(), run()];
    assert.deepEqual([status, stderr.includes(words), state()], [1, true, before]);
  });
}

test("a boost level is a level", (context) => {
  const { run, state } = board(context, { scaling_available_frequencies: "400000 600000 ", scaling_boost_frequencies: "800000 " });
  assert.deepEqual([run().status, state()[1]], [0, ["userspace", "800000"]]);
});

test("two clusters on one policy must want the same clock", (context) => {
  const onOnePolicy = (project) => sysfs(scratch(context).folder, dagwatt(project, "export", "cpufreq"), [{ cpus: [0, 1, 4] }]);
  const { run, state } = onOnePolicy(PROJECT);
  const [before, { status, stderr }] = [state(), run()];
  assert.deepEqual([status, state()], [1, before]);
  assert.match(stderr, /share one clock .* both 1036800 and 800000 kHz/);
  const agreed = onOnePolicy({ ...PROJECT, clusters: [PROJECT.clusters[0], cluster("big", [[1036.8, 900]])] });
  assert.deepEqual([agreed.run().status, agreed.state()], [0, [["userspace", "1036800"]]]);
});

test("copies at two levels of one cluster get no script", () => {
  const clusters = [{ ...cluster("own", [[500, 10], [1000, 40]]), shared_clock: false }];
  const tasks = [{ id: "A", time: 4 }, { id: "B", time: 4 }];
  const project = { ...PROJECT, clusters, processors: [{ id: "cpu0", cluster: "own" }], tasks };
  assert.throws(() => dagwatt(project, "export", "cpufreq"), /a script sets each clock once/);
});
