// Runs a WebAssembly module for app/src/page/worker.rs: the page's own as the adviser, and otherwise the second.

async function load() {
  const module = await (self.name === "Adviser" ? import("./diagrammar-app.js") : import("./diagrammar-worker.js"));
  // A host that restarts drops the download, and is back within a moment.
  await module.default().catch(async () => {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await module.default();
  });
  return module;
}

const loaded = load();

self.addEventListener("message", async (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  try {
    const reply = (await loaded).answer(data);
    self.postMessage(reply, { transfer: [reply.buffer] });
  } catch (error) {
    // Words in place of bytes say that this instance has trapped, or was never loaded.
    self.postMessage(error instanceof Error ? error.message : String(error));
  }
});
