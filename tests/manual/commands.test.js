// Runs the commands that the manual shows, as a reader would: each page's in order, in a folder that has the examples.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { accessSync, constants, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { BINARY } from "../command-line.js";
import { PAGES, blocks } from "./pages.js";

function run(command, folder, input) {
  const env = { ...process.env, PATH: `${resolve(dirname(BINARY))}:${process.env.PATH}` };
  return spawnSync("bash", ["-o", "pipefail", "-c", `{ ${command}; } 2>&1`], { cwd: folder, env, input, encoding: "utf8" });
}

/** A line with only "…" stands for any number of lines. */
function pattern(shown) {
  const lines = shown.map((line) => (line === "…" ? "(?:.*\\n)*" : `${line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")} *\\n`));
  return new RegExp(`^${lines.join("")}$`);
}

for (const page of PAGES.filter((page) => blocks(page, "console").length > 0)) {
  test(`the commands of ${page} print what it shows`, (context) => {
    const folder = mkdtempSync(join(tmpdir(), "manual-"));
    context.after(() => rmSync(folder, { recursive: true }));
    cpSync("examples", join(folder, "examples"), { recursive: true });
    for (const session of blocks(page, "console").join("").split(/^\$ /m).slice(1)) {
      const [command, ...shown] = session.trimEnd().split("\n");
      const { status, stdout } = run(command, folder);
      if (shown.length > 0) assert.match(stdout, pattern(shown), `${command} prints:\n${stdout}`);
      const isShownFailing = shown.some((line) => /^error:|INVALID/.test(line));
      assert.equal(status !== 0, isShownFailing, `${command} exits with ${status}:\n${stdout}`);
    }
  });
}

test("no command of dagwatt's hides in a block that is not run, and every script that is shown exists", () => {
  const unrun = PAGES.flatMap((page) => blocks(page, "sh")).join("");
  assert.doesNotMatch(unrun, /(^|\| )dagwatt /m);
  const scripts = unrun.match(/\bscripts\/[\w-]+/g);
  scripts.forEach((script) => accessSync(script, constants.X_OK));
});

test("the whole project files that the manual shows are scheduled with no warning", () => {
  const files = blocks("docs/project-file.md", "json").filter((block) => block.includes('"format"'));
  assert.equal(files.length, 2);
  for (const file of files) {
    const { status, stdout } = run("dagwatt schedule -", ".", file);
    assert.equal(status, 0, stdout);
    assert.doesNotMatch(stdout, /^warning/m);
  }
});
