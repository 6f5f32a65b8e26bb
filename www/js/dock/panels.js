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
  { name: "translate", title: "Translate", group: "Translate and run", load: () => import("../translating/translate.js") },
  { name: "run", title: "Run", group: "Translate and run", load: () => import("../translating/run.js") },

  // The workbench
  { name: "language", title: "Language", group: "Language workbench", load: () => import("../workbench/language.js") },
  { name: "shapes", title: "Shapes", group: "Language workbench", load: () => import("../workbench/shapes.js") },
  { name: "rules", title: "Rules", group: "Language workbench", load: () => import("../workbench/rules.js") },
  { name: "samples", title: "Samples", group: "Language workbench", load: () => import("../workbench/samples.js") },
  { name: "inspector", title: "Inspector", group: "Language workbench", load: () => import("../workbench/inspector/inspector.js") },
];
