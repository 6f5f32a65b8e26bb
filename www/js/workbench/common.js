// What the workbench's panels share.

import { button, fill, html, svg } from "../dock/elements.js";
import { show } from "../dock/dock.js";
import { draft } from "./draft.js";

/**
 * @typedef {{id: string, paths: [string, string][], lines: [string, [number, number], string][]}} Figure
 * @typedef {{bounds: [number, number, number, number], figures: Figure[]}} Drawing
 */

/**
 * All the strokes, and then all the text, so that no line runs over a label.
 * @param {Figure[]} figures
 */
export function paint(figures) {
  const strokes = figures.map(({ id, paths }) => svg("g", { "data-sort": id[0] }, ...paths.map(([d, name]) => svg("path", { d, class: name }))));
  const texts = figures.map(({ id, lines }) => svg("g", { "data-sort": id[0] }, ...lines.map(([text, [x, y], name]) => svg("text", { x, y, class: name }, text))));
  return [...strokes, ...texts];
}

/**
 * A message about a language, with what it quotes in backticks set as code.
 * @param {string} message
 */
export function prose(message) {
  return html("span", {}, ...message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html("code", {}, part) : part)));
}

/**
 * @param {Drawing} drawing
 * @param {string} [label] Without one, it is only decoration.
 * @param {number} [scale]
 */
export function picture({ bounds: [x, y, width, height], figures }, label, scale = 1) {
  const size = { width: Math.ceil((width + 8) * scale), height: Math.ceil((height + 8) * scale) };
  const role = label ? { role: "img", "aria-label": label } : { "aria-hidden": "true" };
  return svg("svg", { class: "figure", viewBox: `${x - 4} ${y - 4} ${width + 8} ${height + 8}`, ...size, ...role }, ...paint(figures));
}

/**
 * Shows a part of the language's text.
 * @param {import("./draft.js").Range} range
 */
export async function goToText(range) {
  await show("language");
  (await import("./language.js")).reveal(range);
}

/**
 * Calls `render` with each new version of the language that has no errors, and gives a notice
 * that shows while the text has some.
 * @param {import("../dock/page.js").Page} page
 * @param {(text: string) => unknown} render
 */
export function followGoodText(page, render) {
  const notice = html("p", { class: "toolbar stale", hidden: true });
  /** @type {string | undefined} */
  let rendered;
  draft.watch(page, () => {
    if (draft.busy) return;
    const fault = draft.checked?.faults.find((fault) => fault.error);
    notice.hidden = !fault;
    if (fault) fill(notice, html("span", { class: "grow" }, "The text has errors. This is its last good version."), button("Show", () => goToText(fault.range)));
    if (rendered !== draft.good) render((rendered = draft.good));
  });
  return notice;
}

/**
 * Replaces what an element holds, and gives the focus to the control that has its old `data-key`.
 * @param {HTMLElement} element
 * @param {import("../dock/elements.js").Child[]} children
 */
export function refill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  fill(element, ...children);
  if (key) /** @type {HTMLElement | null} */ (element.querySelector(`[data-key="${CSS.escape(key)}"]`))?.focus({ preventScroll: true });
}
