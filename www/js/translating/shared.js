// What the Translate and Run panels share.

import { html } from "../dock/elements.js";

/**
 * @typedef {import("../dock/page.js").Page} Page
 * @typedef {{message: string, symbols: string[]}} Remark
 * @typedef {[id: string, name: string]} Named
 */

/**
 * Problems, each a button that shows its symbols.
 * @param {Page} page
 * @param {Remark[]} remarks
 * @param {"error" | "warning"} severity
 */
export function remarkList(page, remarks, severity) {
  const item = (/** @type {Remark} */ { message, symbols }) =>
    html("li", {}, html("button", { type: "button", class: severity, onclick: () => page.select(symbols) }, message));
  return html("ul", { class: "remarks" }, ...remarks.map(item));
}

/**
 * What stands in place of a result while the diagram has errors.
 * @param {Page} page
 * @param {Remark[]} errors
 * @param {string} verb
 */
export function notGreen(page, errors, verb) {
  return html("div", { class: "scroll" }, html("h2", {}, `Only a green diagram can be ${verb}.`), remarkList(page, errors, "error"));
}

/**
 * Replaces what an element holds. If that takes away the focused button, the focus goes to the
 * new one of the same name, or else stays near.
 * @param {HTMLElement} element
 * @param {(Node | string)[]} children
 */
export function refill(element, children) {
  const focused = element.contains(document.activeElement) ? document.activeElement?.textContent : undefined;
  element.replaceChildren(...children);
  if (focused === undefined) return;
  const buttons = [...element.querySelectorAll("button")];
  const near = element.closest(".panel")?.querySelector(".toolbar button:enabled");
  const next = buttons.find((button) => button.textContent === focused) ?? buttons.at(0) ?? near;
  if (next instanceof HTMLElement) next.focus();
}
