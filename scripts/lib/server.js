// A static server on loopback, for scripts/serve, the browser tests and the benchmarks.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/** @typedef {(response: import("node:http").ServerResponse, body: Buffer, file: string) => unknown} Send */

/**
 * @param {string} folder
 * @param {{ port?: number, base?: string, send?: Send }} [how] Port 0 takes any free one; `base` is the sub-path.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, { port = 0, base = "/", send = (response, body) => response.end(body) } = {}) {
  const server = createServer(async (request, response) => {
    try {
      // Normalising an absolute path resolves every "..", so that none can lead out of the folder.
      const path = posix.normalize(decodeURIComponent((request.url ?? "/").split("?")[0]).replaceAll("\\", "/"));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const file = join(folder, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
      const body = await readFile(file);
      response.setHeader("content-type", MEDIA_TYPES[extname(file)] ?? "application/octet-stream");
      send(response, body, file);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}${base}`, close: () => server.close().closeAllConnections() });
    });
  });
}
