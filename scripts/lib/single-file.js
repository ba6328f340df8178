// Packs the page and its wasm files into one HTML file. `www/download.js` unpacks them.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const LINK = /<link\b[^>]*>/g;
const HEAD_END = "</head>";
/** The file travels alone, so there is no manual beside it to link to. */
const WITHOUT_MANUAL = "<style>.manual { display: none }</style>";

/**
 * @param {string} page With its script in it.
 * @param {string} folder Trunk's output.
 * @param {string[]} modules The wasm files there.
 * @returns {string}
 */
export function singleFile(page, folder, modules) {
  /** @param {string} file */
  const packed = (file) => {
    const contents = gzipSync(readFileSync(`${folder}/${file}`), { level: 9 }).toString("base64");
    return `<script type="application/gzip" data-file="${file}">${contents}</script>`;
  };
  // They follow the message that it is loading, and come before the scripts that look for them.
  const [headEnd, scripts] = [page.indexOf(HEAD_END), page.indexOf("<script")];
  if (headEnd < 0 || scripts < headEnd) throw new Error("the page is not laid out as the single file expects");

  const icon = `<link rel="icon" href="data:image/svg+xml;base64,${readFileSync(`${folder}/icon.svg`, "base64")}">`;
  return [page.slice(0, headEnd).replace(LINK, ""), icon, WITHOUT_MANUAL, page.slice(headEnd, scripts), ...modules.map(packed), page.slice(scripts)].join("\n");
}
