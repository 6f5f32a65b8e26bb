import init from "../diagrammar-app.js";
import { showCrash } from "./crash.js";
import { setting } from "./platform.js";
import { watchForUpdates } from "./updates.js";

const theme = setting("theme");
if (theme) document.documentElement.dataset.theme = theme;

// Running out of memory or stack traps without a panic.
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) showCrash(error.message);
});

try {
  await init();
  void watchForUpdates();
} catch (error) {
  showCrash(`The editor could not be loaded. ${String(error)}`);
}
