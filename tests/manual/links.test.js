// Follows the links of the Markdown files, as a reader of the repository would. `manual.spec.js` follows those of the built manual.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { PAGES, prose } from "./pages.js";

const PAPER = "https://arxiv.org/abs/2212.09274";

const anchorOf = (heading) => heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
const anchors = (page) => prose(page).match(/(?<=^#+ ).*/gm).map(anchorOf);

function links(page) {
  return (prose(page).match(/(?<=\]\()[^)]+/g) ?? []).filter((link) => link !== PAPER).map((link) => {
    const [path, anchor] = link.split("#");
    return { link, anchor, file: path ? join(dirname(page), path) : page };
  });
}

test("every link leads to a file of the project and to a heading in it, or else to the paper", () => {
  const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchors(file).includes(anchor));
  assert.deepEqual(PAGES.flatMap((page) => links(page).filter(isBroken).map(({ link }) => `${page}: ${link}`)), []);
});

test("the README and the book list every page, and every picture is shown", () => {
  const linked = (...pages) => pages.flatMap(links).map(({ file }) => file);
  const missing = (files, from) => files.filter((file) => !from.includes(file));
  const chapters = PAGES.filter((page) => page.startsWith("docs/") && page !== "docs/SUMMARY.md");
  assert.deepEqual(missing(chapters, linked("README.md")), []);
  assert.deepEqual(missing(chapters, linked("docs/SUMMARY.md")), []);
  assert.deepEqual(missing(readdirSync("docs/pictures").map((file) => `docs/pictures/${file}`), linked(...PAGES)), []);
});

test("the citation and the changelog have the package's version", () => {
  const [, version] = readFileSync("Cargo.toml", "utf8").match(/^version = "(.*)"/m);
  assert.ok(readFileSync("CITATION.cff", "utf8").includes(`\nversion: ${version}\n`));
  assert.ok(prose("CHANGELOG.md").includes(`\n## ${version}\n`));
});
