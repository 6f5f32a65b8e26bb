// The last resort, which needs no WebAssembly: offers the user their diagram after a panic.

/** The diagram that was last opened or saved. */
let latest = "";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text */
export function offerOnCrash(text) {
  latest = text;
}

/** @param {string} text */
function download(text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = "recovered.diagram.json";
  link.click();
}

/** For a diagram that stops the editor as it opens. app/src/page/storage/library.rs reads this. */
function reloadWithout() {
  try {
    sessionStorage.setItem("diagrammar.open", "none");
  } catch {
    // Where storage is blocked, no diagram comes back anyway.
  }
  location.replace(location.pathname + location.search);
}

/**
 * @param {string} cause
 * @param {string} [text] The diagram, if the editor could still give it.
 */
export function showCrash(cause, text = latest) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("crash"));
  if (dialog.open) return;
  byId("crash-cause").textContent = cause;
  byId("crash-download").hidden = !text;
  byId("crash-download").onclick = () => download(text);
  byId("crash-reload").onclick = () => location.reload();
  byId("crash-other").onclick = reloadWithout;
  // The editor behind it can take no more keys.
  dialog.onkeydown = (event) => event.stopPropagation();
  dialog.onclose = () => dialog.showModal();
  dialog.showModal();
}
