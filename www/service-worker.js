// Keeps one whole release for offline use. `scripts/lib/assemble.js` fills in the two constants.
// All of a release's code is in a folder named by its hash, so a page can only ever meet its own worker.

const FOLDER = "RELEASE";
/** @type {string[]} */
const FILES = [];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of dagwatt may share a host, and so its caches.
const PREFIX = `dagwatt ${worker.registration.scope} `;
const CACHE = PREFIX + FOLDER;
const PATIENCE_MS = 4000;

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: file.startsWith(FOLDER) ? "default" : "reload" })));
  // A host in the middle of a deployment may serve another release's page.
  if (!(await (await cache.match("./"))?.text())?.includes(FOLDER)) {
    await caches.delete(CACHE);
    throw new Error("the page belongs to another release");
  }
  await worker.skipWaiting();
}

async function activate() {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The page comes from the network when it can, so that a new release shows at once.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const cache = await caches.open(CACHE);
  const { pathname } = new URL(request.url);
  const home = new URL(worker.registration.scope).pathname;
  if (request.mode !== "navigate" || ![home, `${home}index.html`].includes(pathname)) {
    return (await cache.match(request, { ignoreVary: true })) ?? fetch(request);
  }
  const fresh = await fetch(request, { cache: "no-cache", signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
  return fresh && fresh.status < 500 ? fresh : ((await cache.match("./", { ignoreVary: true })) ?? Response.error());
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(respond(event.request));
});
