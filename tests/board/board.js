import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const BINARY = resolve(process.env.CARGO_TARGET_DIR ?? "target", "release/dagwatt");

export const HOSTILE = "a'b\"; touch pwned #\n$(touch pwned) `touch pwned` \\ %s/../é";

export const dagwatt = (project, ...args) => String(execFileSync(BINARY, [...args, "-"], { input: JSON.stringify(project), stdio: "pipe" }));

/** A folder that goes when the test ends. */
export function scratch(context) {
  const folder = mkdtempSync(join(tmpdir(), "dagwatt board "));
  context.after(() => rmSync(folder, { recursive: true }));
  return {
    folder,
    read: (name) => readFileSync(join(folder, name), "utf8").trim(),
    write: (name, text) => writeFileSync(join(folder, name), text),
  };
}

export const cluster = (id, levels) => ({
  id,
  shared_clock: true,
  fault_rate: 1e-13,
  fault_sensitivity: 1,
  levels: levels.map(([mhz, power]) => ({ mhz, power })),
});
