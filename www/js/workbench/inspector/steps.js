// The parse, one step at a time, up to its success or its failure.

import { button, fill, html, iconButton } from "../../dock/elements.js";
import { labelsOf } from "./labels.js";

/** How many steps are listed on each side of the current one. */
const NEAR = 60;

/** @typedef {{action: string, text: string, state?: number, production?: number, item?: string, symbols: string[]}} Step */

/**
 * @param {import("../../dock/page.js").Page} page
 * @param {(state: number, backward: boolean) => unknown} goToState
 * @returns {import("./inspector.js").View}
 */
export function stepsView(page, goToState) {
  /** @type {Step[]} */
  let steps = [];
  let [at, skipped, labels] = [0, 0, labelsOf("{}")];
  const slider = html("input", { type: "range", class: "grow", min: 0, "aria-label": "Step" });
  slider.oninput = () => go(slider.valueAsNumber);
  const [count, detail, list] = [html("span", { class: "count" }), html("div", { class: "current", role: "status" }), html("ol", { class: "scroll steps", tabindex: 0, "aria-label": "Steps" })];
  const buttons = [
    iconButton("First step", "M17 6l-6 6 6 6M7 6v12", () => go(0)),
    iconButton("Previous step", "M15 6l-6 6 6 6", () => go(at - 1)),
    iconButton("Next step", "M9 6l6 6-6 6", () => go(at + 1)),
    iconButton("Last step", "M7 6l6 6-6 6M17 6v12", () => go(Infinity)),
  ];
  const element = html("div", { class: "view" }, html("div", { class: "toolbar" }, ...buttons, slider, count), detail, list);

  const mark = () => {
    const step = steps[at];
    if (!step || element.hidden) return;
    const hasFailed = ["fail", "stuck"].includes(step.action);
    const read = step.action === "accept" ? [] : steps.slice(0, at).flatMap(({ action, symbols }) => (action === "stuck" ? [] : symbols));
    page.highlight(read, "read");
    page.highlight(hasFailed ? [] : step.symbols);
    page.highlight(hasFailed ? step.symbols : [], "failed");
  };
  /** @param {number} index */
  const go = (index) => {
    at = Math.max(0, Math.min(steps.length - 1, index));
    const { action, text, state, item } = steps[at];
    [slider.max, slider.value] = [String(steps.length - 1), String(at)];
    fill(count, `${skipped + at + 1} of ${skipped + steps.length}`);
    const backward = action === "backward";
    const link = state !== undefined && button(`${backward ? "Backward" : "Forward"} state ${state}`, () => goToState(state, backward), { class: "link" });
    fill(detail, html("strong", { class: action }, text), html("p", {}, item && html("code", {}, item), link));
    const first = Math.max(0, at - NEAR);
    const row = (/** @type {Step} */ step, /** @type {number} */ offset) => {
      const attributes = { "aria-current": first + offset === at && "step", onclick: () => go(first + offset) };
      const named = step.symbols.flatMap((id) => labels.get(id) || []);
      const about = html("small", {}, named.length > 2 ? `${named[0]} … ${named.at(-1)}` : named.join(", "));
      return html("li", attributes, html("small", {}, String(skipped + first + offset + 1)), html("span", { class: `tag ${step.action}` }, step.action), html("span", {}, step.text, " ", about));
    };
    fill(list, ...steps.slice(first, at + NEAR).map(row)).querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    mark();
  };
  list.addEventListener("keydown", (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity }[event.key];
    if (!by) return;
    event.preventDefault();
    go(at + by);
  });

  /** @param {string} text */
  const update = async (text) => {
    /** @type {{steps: Step[], skipped: number} | undefined} */
    const found = await page.latest("inspect_steps", page.id(), text);
    if (!found) return;
    [steps, skipped, labels] = [found.steps, found.skipped, labelsOf(text)];
    go(steps.at(-1)?.action === "fail" ? Infinity : 0);
  };
  return { element, update, mark };
}
