// After 16 ms of rendering, Yew leaves the rest of its work to a timer of no delay. The charts are drawn in that rest.

/** For `addInitScript`. It counts such timers, so that a test can wait for them, and makes each late by `lateMs`. */
export function watchPauses(lateMs) {
  const [set, clear] = [setTimeout, clearTimeout];
  const pending = new Set();
  window.pauses = { pending, lateMs };
  window.setTimeout = (resume, delayMs) => {
    if (delayMs !== 0) return set(resume, delayMs);
    const timer = set(() => {
      pending.delete(timer);
      resume();
    }, window.pauses.lateMs);
    pending.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => {
    pending.delete(timer);
    clear(timer);
  };
}

/** For `waitForFunction`. During a pause, `main` may be done while what is inside it is not. */
export const isIdle = () => document.querySelector("main")?.getAttribute("aria-busy") === "false" && !window.pauses?.pending.size;

/** For `evaluate`. Yew renders the key's change, and then pauses for good. It is one step, so that no other render comes between. */
export function pressAndStall(key) {
  const [LONG_RENDER_MS, HOUR_MS] = [20, 3_600_000];
  const now = Date.now;
  let skippedMs = 0;
  Date.now = () => now() + (skippedMs += LONG_RENDER_MS);
  window.pauses.lateMs = HOUR_MS;
  document.body.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true }));
}
