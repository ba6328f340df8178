// Makes dist/ from Trunk's output. Everything but the page goes into one folder named by the hash of it all, so that
// two releases can never mix. With --quick, wasm-opt is not run.

import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { PROGRAMS, bundle } from "./bundle.js";
import { filesUnder } from "./files.js";
import { optimise } from "./optimise.js";
import { singleFile } from "./single-file.js";

const BUILT = "target/trunk";
const SITE = "dist";

const isQuick = process.argv.includes("--quick");

const inPage = ["index.html", ...PROGRAMS.map((program) => `${program}.js`)];
const assets = filesUnder(BUILT).filter((file) => !inPage.includes(file));
const modules = assets.filter((file) => file.endsWith(".wasm"));
if (!isQuick) await Promise.all(modules.map((file) => optimise(`${BUILT}/${file}`)));

const script = `<script type="module">${await bundle(BUILT)}</script>`;
const page = readFileSync(`${BUILT}/index.html`, "utf8").replace("</body>", () => `${script}\n</body>`);
const templates = {
  "index.html": page,
  "manifest.webmanifest": readFileSync("www/manifest.webmanifest", "utf8"),
  "service-worker.js": readFileSync("www/service-worker.js", "utf8"),
};

const hash = createHash("sha256");
for (const contents of [...assets.map((file) => readFileSync(`${BUILT}/${file}`)), ...Object.values(templates)]) hash.update(contents);
const folder = `release-${hash.digest("hex").slice(0, 12)}`;
const cached = ["./", "manifest.webmanifest", ...assets.map((file) => `${folder}/${file}`)];

rmSync(SITE, { recursive: true, force: true });
for (const file of assets) cpSync(`${BUILT}/${file}`, `${SITE}/${folder}/${file}`);
for (const [file, template] of Object.entries(templates)) {
  const text = template.replaceAll("RELEASE", folder);
  writeFileSync(`${SITE}/${file}`, text.replace("const FILES = []", `const FILES = ${JSON.stringify(cached)}`));
}
writeFileSync(`${SITE}/dagwatt.html`, singleFile(page, BUILT, modules));
