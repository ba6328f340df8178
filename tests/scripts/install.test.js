import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

const NOT_COMMITTED = ["target", "node_modules", "dist"];

/** The manifests under a folder that `cargo install --git` would find. It passes over hidden folders. */
function manifests(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && !NOT_COMMITTED.includes(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return manifests(path);
      return entry.name === "Cargo.toml" ? [path] : [];
    });
}

test("`cargo install --git` finds one crate, so it needs no crate's name", () => {
  assert.deepEqual(manifests("."), ["Cargo.toml"]);
});
