// The last resort, which needs no WebAssembly: offers the user their diagram after a panic.

import { lastText, skipNextResume } from "./library.js";
import { download } from "./platform.js";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} cause
 * @param {string} [text] The diagram, if the editor could still give it.
 */
export function showCrash(cause, text = lastText()) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("crash"));
  if (dialog.open) return;
  byId("crash-cause").textContent = cause;
  byId("crash-download").hidden = !text;
  byId("crash-download").onclick = () => download("recovered.diagram.json", "application/json", text);
  byId("crash-reload").onclick = () => location.reload();
  byId("crash-other").onclick = () => {
    skipNextResume();
    location.replace(location.pathname + location.search);
  };
  // The editor behind it can take no more keys.
  dialog.onkeydown = (event) => event.stopPropagation();
  dialog.onclose = () => dialog.showModal();
  dialog.showModal();
}
