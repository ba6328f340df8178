import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Lays `folder` out as /sys/devices/system/cpu is, and runs a script on that and nothing else. */
export function sysfs(folder, script, policies) {
  const root = join(folder, "cpu");
  for (const { cpus, files } of policies) {
    const policy = join(root, "cpufreq", `policy${cpus[0]}`);
    mkdirSync(policy, { recursive: true });
    const usual = { scaling_governor: "schedutil", scaling_setspeed: "<unsupported>", scaling_available_governors: "userspace schedutil " };
    usual.related_cpus = usual.affected_cpus = cpus.join(" ");
    for (const [name, text] of Object.entries({ ...usual, ...files })) writeFileSync(join(policy, name), `${text}\n`);
    for (const cpu of cpus) {
      mkdirSync(join(root, `cpu${cpu}`));
      symlinkSync(policy, join(root, `cpu${cpu}`, "cpufreq"));
    }
  }
  writeFileSync(join(folder, "clocks.sh"), script);
  const read = (cpu, name) => readFileSync(join(root, `cpu${cpu}`, "cpufreq", name), "utf8").trim();
  return {
    run: (...args) => spawnSync("sh", ["clocks.sh", ...args], { cwd: folder, encoding: "utf8", env: { PATH: process.env.PATH, DAGWATT_CPU_ROOT: root } }),
    state: () => policies.map(({ cpus }) => [read(cpus[0], "scaling_governor"), read(cpus[0], "scaling_setspeed")]),
  };
}
