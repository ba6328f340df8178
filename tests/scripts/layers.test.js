import assert from "node:assert/strict";
import { test } from "node:test";
import { importGraph } from "../../scripts/lib/imports.js";
import { layeringFaults } from "../../scripts/lib/layers.js";

const LAYERS = { "": ["lib.rs", "top", "low"], "low/": ["mod.rs", "a.rs", "b.rs"] };
const EMPTY = { "lib.rs": "", "top/mod.rs": "", "top/x.rs": "", "top/y.rs": "", "low/mod.rs": "", "low/a.rs": "", "low/b.rs": "" };

const faults = (files) => layeringFaults(importGraph(new Map(Object.entries({ ...EMPTY, ...files }))), LAYERS);

test("an import that points up is found however it is written", () => {
  for (const code of [
    "use super::a::Thing;",
    "use crate::{low::{\n  self as here, a as other,\n}};",
    "pub use super::a::*;",
    "use crate::low; fn f() { low::a::run() }",
    "fn f() { let quote = '\"'; crate::low::a::run(\"\") }",
    "#[cfg(test)]\nmod tests {\n}\nfn f() { super::a::run() }",
  ]) {
    assert(faults({ "low/b.rs": code }).includes("low/b.rs uses low/a.rs, which is above it"), code);
  }
  assert.deepEqual(faults({ "top/x.rs": "fn f() { crate::schedule() }" }), ["top/x.rs uses lib.rs, which is above it"]);
});

test("comments, strings, tests, visibility and other crates are no imports", () => {
  const code = `// crate::top::x
use std::top::x;
pub(in crate::top) const A: &str = "crate::top::x \\" crate::top";
const B: &str = r#"" crate::top::x "#;
#[cfg(test)]
mod tests {
    use crate::top::x;
}`;
  assert.deepEqual(faults({ "low/b.rs": code, "low/a.rs": "use super::b;" }), []);
});

test("a circle is found inside one layer, and through a parent", () => {
  const files = { "top/mod.rs": "mod x; fn f() { x::g() }", "top/x.rs": "use super::y::Y;", "top/y.rs": "use super::Shared;" };
  assert.deepEqual(faults(files), ["a circle: top/mod.rs → top/x.rs → top/y.rs → top/mod.rs"]);
  assert.deepEqual(faults({ ...files, "top/mod.rs": "mod x; mod y;" }), []);
});

test("a part with no place in the order is refused", () => {
  assert.deepEqual(faults({ "low/c.rs": "" }), ["low/c.rs is in no layer; add it to scripts/lib/layers.js"]);
});
