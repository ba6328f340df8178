// Measures a first visit: how long the first schedule takes to be painted, and what is downloaded by then.

import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { filesUnder } from "../scripts/lib/files.js";
import { serve } from "../scripts/lib/server.js";
import { median } from "./measure.js";
import { inPage } from "./visit.js";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("../scripts/lib/server.js").Send} Send */

const VISITS = 5;
/** 10 Mbit/s. */
const BYTES_PER_MS = 1250;
const ROUND_TRIP_MS = 20;
const PACKET_BYTES = 16_384;

/**
 * Each file of a site, gzipped.
 * @param {string} folder
 */
export function gzippedFiles(folder) {
  const paths = filesUnder(folder).map((file) => `${folder}/${file}`);
  return new Map(paths.map((path) => [path, gzipSync(readFileSync(path), { level: 9 })]));
}

/**
 * One link, which all responses share.
 * @param {Map<string, Buffer>} gzipped
 * @returns {Send}
 */
function slowLink(gzipped) {
  let freeAt = 0;
  return async (response, _, file) => {
    const body = /** @type {Buffer} */ (gzipped.get(file));
    response.setHeader("content-encoding", "gzip");
    response.setHeader("cache-control", "max-age=600");
    await sleep(ROUND_TRIP_MS);
    // A timer that is late must not cost the link its turn.
    let askedAt = performance.now();
    for (let start = 0; start < body.length && !response.destroyed; start += PACKET_BYTES) {
      const packet = body.subarray(start, start + PACKET_BYTES);
      askedAt = freeAt = Math.max(freeAt, askedAt) + packet.length / BYTES_PER_MS;
      await sleep(askedAt - performance.now());
      response.write(packet);
    }
    response.end();
  };
}

/** Runs in the page. */
function firstPaintOfBars() {
  const [{ duration }] = performance.getEntriesByName("redraw");
  return { milliseconds: duration, at: performance.timeOrigin + duration };
}

/**
 * @param {Browser} browser
 * @param {string} folder
 * @param {"loopback" | "slow"} link
 * @returns {Promise<{ milliseconds: number, kilobytes: number }>} The kilobytes are of every file asked for by then.
 */
export async function firstVisit(browser, folder, link) {
  const gzipped = gzippedFiles(folder);
  /** @type {Send} */
  const deliver = link === "slow" ? slowLink(gzipped) : (response, body) => response.end(body);
  /** @type {{ at: number, bytes: number }[]} */
  const requests = [];
  const site = await serve(folder, {
    send: (response, body, file) => {
      requests.push({ at: Date.now(), bytes: gzipped.get(file)?.length ?? 0 });
      deliver(response, body, file);
    },
  });
  const visits = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const { milliseconds, at } = await inPage(browser, site.url, (page) => page.evaluate(firstPaintOfBars));
    const bytes = requests.splice(0).reduce((sum, request) => sum + (request.at <= at ? request.bytes : 0), 0);
    visits.push({ milliseconds, kilobytes: bytes / 1000 });
  }
  site.close();
  return { milliseconds: median(visits.map((visit) => visit.milliseconds)), kilobytes: median(visits.map((visit) => visit.kilobytes)) };
}
