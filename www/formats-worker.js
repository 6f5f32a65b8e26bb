// Runs the second WebAssembly module, app/src/worker, for js/background.js.

import init, * as module from "./diagrammar-worker.js";

const calls = /** @type {Record<string, (...values: unknown[]) => unknown>} */ (/** @type {unknown} */ (module));
const ready = init();

self.addEventListener("message", async (/** @type {MessageEvent<{name: string, values: unknown[]}>} */ event) => {
  if (event.data instanceof Uint8Array) {
    const request = event.data;
    return ready.then(() => self.postMessage(calls.answer(request))).catch((error) => self.postMessage(String(error?.message ?? error)));
  }
  const [port] = event.ports;
  try {
    await ready;
    port.postMessage({ answer: calls[event.data.name](...event.data.values) });
  } catch (error) {
    // After a trap, or a failed download, this instance is of no more use.
    const broken = error instanceof WebAssembly.RuntimeError || error instanceof RangeError || error instanceof TypeError;
    port.postMessage({ error: error instanceof Error ? error.message : String(error), broken });
  }
});
