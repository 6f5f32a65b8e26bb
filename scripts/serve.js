// Serves dist/ for scripts/start, and runs scripts/build at first and after each change.
// Usage: node scripts/serve.js PORT

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { context } from "esbuild";

/** Folders that hold nothing of the editor. */
const UNWATCHED = /^(\..*|benches|cli|dist.*|docs|e2e|editors|node_modules|npm|packages|target.*|test.*)$/;

/**
 * Each source's name and the time of its last change. Node.js 18 cannot watch a tree on Linux.
 * @returns {string[]}
 */
function sources(folder = ".") {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return UNWATCHED.test(entry.name) ? [] : sources(path);
    return entry.name.startsWith(".") ? [] : `${path} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`;
  });
}

const server = await context({ logLevel: "silent" });
// Before the build, so that a port in use is told at once.
const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: Number(process.argv[2]) }).catch((error) => {
  console.error(`error: Port ${process.argv[2]} could not be served: ${error.message}\nName another: scripts/start PORT`);
  process.exit(1);
});

for (let built = ""; ; await setTimeout(500)) {
  const now = sources().join("\n");
  if (now === built) continue;
  built = now;
  const start = Date.now();
  const [status] = await once(spawn("scripts/build", { stdio: "inherit" }), "exit");
  const seconds = Math.round((Date.now() - start) / 1000);
  const outcome = status === 0 ? `Built in ${seconds} s. The editor is at http://127.0.0.1:${port}/.` : "The build failed.";
  console.error(`==> ${outcome} A change builds it again, and Ctrl-C stops.`);
}
