// The JavaScript that wasm-bindgen writes for each program. `scripts/lib/bundle.js` supplies it.

export interface Bindings {
  (from: { module_or_path: WebAssembly.Module }): Promise<WebAssembly.Exports>;
  initSync(from: { module: WebAssembly.Module }): WebAssembly.Exports;
  startPage(): void;
  startWorker(): void;
}

/** `bridge` holds the functions that the Rust calls. It uses nothing outside itself, so a worker can run its text. */
export type Bind = (bridge: object) => Bindings;

export const app: Bind;
export const importer: Bind;
