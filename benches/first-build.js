// Times `scripts/serve` on a fresh clone, with no tools installed and no crates or npm packages downloaded.

import { spawn } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { output } from "./measure.js";

/**
 * The user's settings are kept, since they may name a mirror.
 * @param {string} folder
 */
function emptyCargoHome(folder) {
  const settings = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "config.toml");
  mkdirSync(folder);
  if (existsSync(settings)) copyFileSync(settings, join(folder, "config.toml"));
  return folder;
}

/** The calling script put its own tools on the path. */
function pathWithoutTools() {
  const folders = (process.env.PATH ?? "").split(":");
  return folders.filter((folder) => !["trunk", "wasm-bindgen", "wasm-opt", "mdbook"].some((tool) => existsSync(join(folder, tool)))).join(":");
}

/**
 * @param {string} commit
 * @returns {Promise<number>} Seconds until the page is served.
 */
export async function firstBuild(commit) {
  const scratch = mkdtempSync(join(tmpdir(), "dagwatt-"));
  const clone = join(scratch, "dagwatt");
  output("git", ["clone", "--quiet", "--no-checkout", ".", clone]);
  output("git", ["checkout", "--quiet", commit], { cwd: clone });
  const env = {
    ...process.env,
    PATH: pathWithoutTools(),
    PORT: "0",
    CARGO_HOME: emptyCargoHome(join(scratch, "cargo")),
    CARGO_TARGET_DIR: undefined,
    DAGWATT_TOOLS: join(scratch, "tools"),
    npm_config_cache: join(scratch, "npm"),
  };
  const start = performance.now();
  const server = spawn("scripts/serve", { cwd: clone, env, stdio: ["ignore", "pipe", "inherit"] });
  try {
    for await (const text of server.stdout) if (String(text).includes("dagwatt is at")) return (performance.now() - start) / 1000;
    throw new Error(`scripts/serve failed at ${commit}`);
  } finally {
    server.kill();
    rmSync(scratch, { recursive: true });
  }
}
