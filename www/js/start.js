import init from "../diagrammar-app.js";
import { showCrash } from "./crash.js";
import { isEmbedded, setting } from "./platform.js";
import { watchForUpdates } from "./updates.js";

const theme = setting("theme");
if (theme) document.documentElement.dataset.theme = theme;

// Running out of memory or stack traps without a panic.
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) showCrash(error.message);
});

// `diagrammar serve` adds this. Its editor is never kept for offline use, so it is never stale.
const served = document.querySelector('meta[name="diagrammar-file"]')?.getAttribute("content");

try {
  const watchFile = served && !isEmbedded() && (await import("./served.js")).serveFile(served);
  await init();
  if (isEmbedded()) await (await import("./embed.js")).show();
  else if (watchFile) void watchFile();
  else if (served === undefined) void watchForUpdates();
} catch (error) {
  showCrash(`The editor could not be loaded. ${String(error)}`);
}
