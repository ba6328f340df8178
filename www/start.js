// Says why the page cannot start, if it cannot. It is a script of its own, for browsers too old to read the others.
(() => {
  const SINGLE_FILE = "dagwatt.html";
  const SLOW_START_MS = 20_000;
  const isSingleFile = document.querySelector("script[data-file]") !== null;

  /** @param {...(string | Node)} message */
  const explain = (...message) => {
    const loading = document.getElementById("loading");
    loading?.setAttribute("role", "alert");
    loading?.replaceChildren(...message);
  };

  if (!isSingleFile && location.protocol === "file:") {
    const link = Object.assign(document.createElement("a"), { href: SINGLE_FILE + location.hash, textContent: SINGLE_FILE });
    explain("From a disk, open ", link, ", which holds everything. Serve this folder to use this page, for example with “python3 -m http.server”.");
  } else if (!isSingleFile && origin === "null") {
    // A sandboxed frame is a stranger to its own host, which may refuse it the wasm files.
    // Chromium can leave the frame blank for good if it navigates before it has first been drawn.
    requestAnimationFrame(() => location.replace(SINGLE_FILE + location.search + location.hash));
  } else if (typeof WebAssembly !== "object") {
    explain("dagwatt needs WebAssembly, which this browser lacks or has turned off. Turn it on, or use a current browser.");
  } else {
    // `main.js` starts nothing without this.
    document.documentElement.toggleAttribute("data-can-start", true);
    const slowStart = setTimeout(() => explain("dagwatt is still loading. If your connection is good, reload the page."), SLOW_START_MS);
    const failed = () => {
      clearTimeout(slowStart);
      explain("dagwatt could not start. Check your connection and reload; it needs a browser from 2023 or later.");
    };
    addEventListener("error", failed, true);
    addEventListener("unhandledrejection", failed);
  }
})();
