// Files, the clipboard and settings.

/**
 * @param {string} name
 * @param {string} type
 * @param {string | Blob} contents
 */
export function download(name, type, contents) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([contents], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {string} path One of the editor's own files. */
export async function fetchText(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${path}.`);
  return response.text();
}

/** @returns {Promise<File | undefined>} */
export function pickFile() {
  const input = /** @type {HTMLInputElement} */ (document.getElementById("file"));
  input.value = "";
  input.click();
  return new Promise((resolve) => {
    input.onchange = () => resolve(input.files?.[0]);
    input.oncancel = () => resolve(undefined);
  });
}

/** @param {string} text */
export async function copyText(text) {
  await navigator.clipboard.writeText(text);
}

export async function pasteText() {
  return navigator.clipboard.readText();
}

/** Whether the user has marked text in a panel, which a copy should then take. */
export function hasSelectedText() {
  return document.activeElement?.id !== "canvas" && Boolean(getSelection()?.toString());
}

/** @param {string} name */
export function setting(name) {
  if (isEmbedded()) return undefined;
  try {
    return localStorage.getItem(`diagrammar.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function setSetting(name, value) {
  try {
    localStorage.setItem(`diagrammar.${name}`, value);
  } catch {
    // The setting still holds for this visit.
  }
}

/** @param {string} name */
export function forgetSetting(name) {
  try {
    localStorage.removeItem(`diagrammar.${name}`);
  } catch {
    // Where storage is blocked, nothing was kept.
  }
}

/**
 * Shows one of the dock's panels. None of that is loaded until now.
 * @param {string} name
 */
export async function openPanel(name) {
  await (await import("./dock/dock.js")).show(name);
}

export function isApple() {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

/** Whether this is the read-only view, which touches no storage. */
export function isEmbedded() {
  return new URLSearchParams(location.search).has("embed");
}
