// The Rules panel: each production as a picture, and a way to make one from the selection.

import { button, counted, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { followGoodText, goToText, picture, prose } from "./common.js";
import { draft } from "./draft.js";

/**
 * @typedef {object} Production
 * @property {string} name
 * @property {string} left
 * @property {string} right
 * @property {string} description
 * @property {[string, string][]} conditions
 * @property {import("./draft.js").Range} [range] Absent if it is inherited.
 * @property {import("./common.js").Drawing[]} drawings
 * @property {number} omitted
 */

/** @param {Production} production */
function card({ left, right, description, conditions, range, drawings, omitted }) {
  const rule = html("code", {}, html("b", {}, left), " → ", right);
  const edit = range && draft.text === draft.good && button("Edit", () => goToText(range), { "aria-label": `Edit ${left} → ${right}` });
  const pictures = drawings.flatMap((drawing, index) => [index > 0 && html("small", {}, "or"), picture(drawing, `A picture of ${right}`, 0.8)]);
  const condition = (/** @type {[string, string]} */ [code, message]) => html("li", {}, html("code", {}, code), message && html("small", {}, message));
  return html(
    "article",
    { class: "production" },
    html("header", {}, rule, range ? edit : html("small", {}, "inherited")),
    html("div", { class: "pictures" }, ...pictures, omitted > 0 && html("small", {}, `or ${omitted} more`)),
    description && html("p", { class: "remark" }, description),
    conditions.length > 0 && html("ul", {}, ...conditions.map(condition)),
  );
}

function legend() {
  const key = (/** @type {string} */ sort, /** @type {string} */ text) => html("li", {}, html("i", { class: sort }), text);
  return html("ul", { class: "key" }, key("terminal", "Drawn symbol"), key("non-terminal", "Non-terminal"), key("context", "Only looked at"), key("tie", "Tie-point"));
}

/**
 * The form that turns the selection into a production.
 * @param {import("../dock/page.js").Page} page
 * @param {() => void} onAdded
 */
function maker(page, onAdded) {
  const names = html("datalist", { id: "non-terminals" });
  const left = html("input", { class: "grow", list: names.id, value: "Fragment", spellcheck: "false", autocomplete: "off", oninput: () => propose() });
  const open = html("input", { type: "checkbox", oninput: () => propose() });
  const [preview, count, add] = [html("pre", { tabindex: 0, role: "status" }), html("h2"), html("button", { class: "primary" }, "Add production")];
  const hint = html("p", { class: "remark" }, "To make a production, draw a fragment on the canvas and select it.");

  /** @returns {Promise<[string, string] | undefined>} The new text, and what it adds. */
  const propose = async () => {
    const ids = page.selection();
    [form.hidden, hint.hidden] = [ids.length === 0, ids.length > 0];
    if (ids.length === 0) return undefined;
    fill(count, ids.length > 1 ? `Make a production of the ${ids.length} selected symbols` : "Make a production of the selected symbol");
    try {
      /** @type {[string, string] | undefined} */
      const made = await page.latest("add_production", draft.text, page.text(), ids, left.value.trim(), open.checked);
      if (made) [fill(preview, made[1]).className, add.disabled] = ["", false];
      return made;
    } catch (error) {
      [fill(preview, prose(messageOf(error))).className, add.disabled] = ["error", true];
      return undefined;
    }
  };
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const made = await propose();
    if (!made) return;
    draft.edit(made[0], 0);
    page.select([]);
    page.mention("The production was added at the end of the text.");
    onAdded();
  };
  const form = html(
    "form",
    { hidden: true, onsubmit },
    count,
    html("p", {}, html("label", { class: "grow" }, "Non-terminal", left, names), add),
    html("label", {}, open, "Other edges may end at its nodes"),
    preview,
  );
  page.onSelect(propose);
  page.onChange(propose);
  const offer = (/** @type {string[]} */ all) => fill(names, ...all.map((name) => html("option", { value: name })));
  return { element: html("div", { class: "maker" }, hint, form), offer };
}

/**
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("workbench");
  const list = html("div", { class: "scroll productions", tabindex: 0, role: "group", "aria-label": "Productions" });
  let [isAdding, diagram] = [false, ""];
  const { element, offer } = maker(page, () => (isAdding = true));
  const render = async (/** @type {string} */ text) => {
    try {
      /** @type {[Production[], number] | undefined} */
      const shown = await page.latest("show_productions", text);
      if (!shown) return;
      const [productions, omitted] = shown;
      offer([...new Set(productions.map(({ name }) => name))]);
      fill(list, legend(), ...productions.map(card), omitted > 0 && html("p", { class: "empty" }, `${counted(omitted, "more production")} are not shown.`));
      if (isAdding) list.lastElementChild?.scrollIntoView();
      if (diagram !== draft.id) list.scrollTop = 0;
      [isAdding, diagram] = [false, draft.id];
    } catch (error) {
      fill(list, html("p", { class: "empty" }, messageOf(error)));
    }
  };
  fill(root, followGoodText(page, render), list, element);
}
