// Fetches and compiles the wasm files of this release. The single file holds them all, gzipped and in base64.

/** `scripts/lib/assemble.js` puts its name here. */
const FOLDER = "RELEASE";

export const release = () => FOLDER;

export const isSingleFile = document.querySelector("script[data-file]") !== null;

/** @param {string} file */
function unpack(file) {
  const binary = atob(document.querySelector(`script[data-file="${file}"]`)?.textContent ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/**
 * It is compiled as it arrives, if the host gives its type.
 * @param {string} file
 */
async function compile(file) {
  const response = isSingleFile ? unpack(file) : await fetch(`${FOLDER}/${file}`).catch(() => null);
  if (!response?.ok) throw new Error(`${file} could not be loaded; check your connection, or reload the page`);
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const modules = new Map();

/**
 * Each is compiled once. A new worker then needs no network, and is of this release even if the host has moved on.
 * A download that failed is tried again.
 * @param {string} file
 */
export function moduleOf(file) {
  const module = modules.get(file)?.catch(() => compile(file)) ?? compile(file);
  modules.set(file, module);
  return module;
}
