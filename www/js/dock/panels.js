// The dock's panels. Each is a module of its own, loaded when its tab is first chosen.

/**
 * @typedef {object} Panel
 * @property {string} name
 * @property {string} title
 * @property {string} group Panels of one group are tabs side by side.
 * @property {() => Promise<{mount(root: HTMLElement, page: import("./page.js").Page): unknown}>} load
 */

/** @type {Panel[]} */
export const PANELS = [
  // Translating and running

  // The workbench
];
