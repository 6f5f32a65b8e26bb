// Runs the second WebAssembly module, app/src/worker, for js/formats.js.

import init, * as formats from "./diagrammar-worker.js";

const ready = init();

self.addEventListener("message", async (/** @type {MessageEvent<{name: "open" | "write" | "tidy", values: unknown[]}>} */ event) => {
  const [port] = event.ports;
  try {
    await ready;
    port.postMessage({ answer: formats[event.data.name](...event.data.values) });
  } catch (error) {
    // After a trap, or a failed download, this instance is of no more use.
    const broken = error instanceof WebAssembly.RuntimeError || error instanceof RangeError || error instanceof TypeError;
    port.postMessage({ error: error instanceof Error ? error.message : String(error), broken });
  }
});
