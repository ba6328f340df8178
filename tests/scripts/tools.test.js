import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

/** Publishes a tool in a folder, and downloads it against the checksum that `listed` makes of the true one. */
function download(context, listed) {
  const folder = mkdtempSync(join(tmpdir(), "a release "));
  context.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "probe-1.0"));
  writeFileSync(join(folder, "probe-1.0", "probe"), "#!/bin/sh\necho probe 1.0\n", { mode: 0o755 });
  execFileSync("tar", ["-czf", "probe.tar.gz", "probe-1.0"], { cwd: folder });
  writeFileSync(join(folder, "sums"), listed(createHash("sha256").update(readFileSync(join(folder, "probe.tar.gz"))).digest("hex")));
  const script = `
    source scripts/lib/setup.sh && source scripts/lib/tools.sh && CHECKSUMS="$1/sums"
    download_tool probe "$2" probe.tar.gz && has_tool probe 1.0`;
  const env = { ...process.env, DAGWATT_TOOLS: join(folder, "tools") };
  const { status, stderr } = spawnSync("bash", ["-c", script, "bash", folder, pathToFileURL(folder).href], { encoding: "utf8", env });
  return { status, stderr, isInstalled: existsSync(join(folder, "tools", "bin", "probe")) };
}

test("an archive with the listed checksum is installed", (context) => {
  assert.deepEqual(download(context, (sum) => `${sum} probe.tar.gz\n`), { status: 0, stderr: "", isInstalled: true });
});

test("an archive with another checksum, or with none listed, is not", (context) => {
  const wrong = download(context, (sum) => `${[...sum].reverse().join("")} probe.tar.gz\n`);
  assert.deepEqual([wrong.status, wrong.isInstalled], [1, false]);
  assert.match(wrong.stderr, /does not match its checksum/);
  assert.deepEqual(download(context, (sum) => `${sum} other.tar.gz\n`), { status: 1, stderr: "", isInstalled: false });
});

test("the checksums are of the versions in use", () => {
  const [, bindgen] = readFileSync("Cargo.lock", "utf8").match(/name = "wasm-bindgen"\nversion = "(.*)"/);
  const [, trunk, mdbook] = readFileSync("scripts/lib/tools.sh", "utf8").match(/TRUNK_VERSION=(.*)\nMDBOOK_VERSION=(.*)/);
  const versions = readFileSync("scripts/lib/tool-checksums.txt", "utf8").match(/(?<= )\S+(?=\/)/g);
  assert.deepEqual(new Set(versions), new Set([bindgen, `v${trunk}`, `v${mdbook}`]));
});
