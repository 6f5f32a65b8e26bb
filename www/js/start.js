// Starts the editor's module. All else that the page does is in app/src/page.

import init from "../diagrammar-app.js";
import { showCrash } from "./crash.js";

/** The theme is set before the module has arrived, so that the other one never shows. */
function setTheme() {
  const query = new URLSearchParams(location.search);
  const { classList, dataset } = document.documentElement;
  try {
    const theme = classList.toggle("embed", query.has("embed")) ? query.get("theme") : localStorage.getItem("diagrammar.theme");
    if (theme) dataset.theme = theme;
  } catch {
    // Where storage is blocked, the theme is the system's.
  }
}

// Running out of memory or stack traps without a panic.
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) showCrash(error.message);
});

setTheme();
await init().catch((error) => showCrash(`The editor could not be loaded. ${String(error)}`));
