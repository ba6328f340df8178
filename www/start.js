// Says why the page cannot start, if it cannot, and installs the service worker if it can.
(() => {
  /** @param {string} message */
  const explain = (message) => {
    const loading = document.getElementById("loading");
    loading?.setAttribute("role", "alert");
    loading?.replaceChildren(message);
  };

  if (location.protocol === "file:") {
    explain(
      "Browsers do not run dagwatt from a file. Serve this folder instead, for example with " +
        "“python3 -m http.server”, and open the address that it prints.",
    );
  } else if (typeof WebAssembly !== "object") {
    explain("dagwatt needs WebAssembly, which this browser lacks or has turned off. Turn it on, or use a current browser.");
  } else {
    const failed = () =>
      explain("dagwatt could not start. Check your connection and reload; it needs a browser from 2023 or later.");
    addEventListener("error", failed, true);
    addEventListener("unhandledrejection", failed);
    // Registered late, so that filling the offline cache does not compete with the first schedule.
    // Where it is refused the page still works, though only online.
    addEventListener("load", () => {
      setTimeout(() => navigator.serviceWorker?.register("service-worker.js").catch(() => {}), 500);
    });
  }
})();
