// Runs the second WebAssembly module, for app/src/page/worker.rs.

import init, { answer } from "./diagrammar-worker.js";

const ready = init();

self.addEventListener("message", async (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  try {
    await ready;
    const reply = answer(data);
    self.postMessage(reply, { transfer: [reply.buffer] });
  } catch (error) {
    // Words in place of bytes say that this instance has trapped, or was never loaded.
    self.postMessage(error instanceof Error ? error.message : String(error));
  }
});
