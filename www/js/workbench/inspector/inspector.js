// The Inspector panel: what the parser made of the diagram, and how.

import { button, fill, html, messageOf, stylesheet } from "../../dock/elements.js";
import { alternativesView } from "./alternatives.js";
import { stepsView } from "./steps.js";
import { tablesView } from "./tables.js";
import { treeView } from "./tree.js";

/**
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(text: string) => Promise<unknown>} update Shows a version of the diagram.
 * @property {() => void} [mark] Puts its marks on the canvas again.
 */

/**
 * @param {HTMLElement} root
 * @param {import("../../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("inspector");
  const tables = tablesView(page);
  const goToState = async (/** @type {number} */ state, /** @type {boolean} */ backward) => {
    await choose("Tables");
    tables.reveal(state, backward);
  };
  /** @type {Record<string, View>} */
  const views = { Tree: treeView(page), Alternatives: alternativesView(page), Steps: stepsView(page, goToState), Tables: tables };
  const failure = html("p", { class: "empty", role: "alert", hidden: true });
  /** @type {Map<View, string>} The version that each view shows. */
  const seen = new Map();
  let [current, latest] = [views.Tree, ""];

  const update = async () => {
    const view = current;
    if (!latest || seen.get(view) === latest) return;
    const text = latest;
    seen.set(view, text);
    view.element.ariaBusy = "true";
    const cause = await view.update(text).then(() => "", messageOf);
    if (seen.get(view) !== text) return;
    view.element.ariaBusy = "false";
    fill(failure, cause).hidden = !cause;
    if (cause) seen.delete(view);
  };
  const choose = (/** @type {string} */ name) => {
    current = views[name];
    for (const tab of tabs) tab.ariaPressed = String(tab.textContent === name);
    for (const view of Object.values(views)) view.element.hidden = view !== current;
    for (const tone of ["active", "hover", "reused", "read", "failed"]) page.highlight([], tone);
    current.mark?.();
    return update();
  };
  const tabs = Object.keys(views).map((name) => button(name, () => choose(name), { class: "" }));
  fill(root, html("div", { class: "toolbar" }, html("div", { class: "segments" }, ...tabs)), failure, ...Object.values(views).map((view) => view.element));
  void choose("Tree");
  page.onChange(({ text }) => {
    latest = text;
    void update();
  });
}
