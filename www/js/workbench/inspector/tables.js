// The parsing tables of the grammar and of its reverse, with their conflicts and IJSETs.

import { button, counted, fill, html } from "../../dock/elements.js";

/** How many states, or productions, are listed at a time. */
const PAGE = 60;

/**
 * @typedef {{resumed: boolean, items: string[], rows: {label: string, next: string, actions: string}[], conflicts: string[], ijset: string[]}} State
 * @typedef {{productions: {left: string, right: string}[], forward: State[], backward: State[], conflicts: string[]}} Tables
 */

/** @param {string[]} texts */
const lines = (texts) => html("pre", {}, texts.join("\n"));

/** @param {[number, State]} numbered */
function stateCard([number, { resumed, items, rows, conflicts, ijset }]) {
  const cells = (/** @type {"td" | "th"} */ tag, /** @type {string[]} */ texts) => html("tr", {}, ...texts.map((text) => html(tag, {}, text)));
  const table = html("table", {}, cells("th", ["Row", "Next symbol, by", "Action and goto"]), ...rows.map(({ label, next, actions }) => cells("td", [label, next, actions])));
  const tags = [resumed && html("span", { class: "tag" }, "only from the middle"), conflicts.length > 0 && html("span", { class: "tag stuck" }, counted(conflicts.length, "conflict"))];
  return html(
    "article",
    { "data-state": number, tabindex: -1 },
    html("header", {}, html("h2", {}, `State ${number}`), ...tags),
    lines(items),
    rows.length > 0 && table,
    ...conflicts.map((conflict) => html("p", { class: "conflict" }, conflict)),
    ijset.length > 0 && html("details", {}, html("summary", {}, `IJSET, ${counted(ijset.length, "member")}`), lines(ijset)),
  );
}

/** @param {import("../../dock/page.js").Page} page */
export function tablesView(page) {
  /** @type {Tables} */
  let tables = { productions: [], forward: [], backward: [], conflicts: [] };
  let [language, first] = ["", 0];
  const restart = () => {
    first = 0;
    render();
  };
  const which = html("select", { "aria-label": "Table", oninput: restart }, html("option", {}, "Forward table"), html("option", {}, "Backward table"));
  const onlyConflicts = html("input", { type: "checkbox", oninput: restart });
  const [count, list] = [html("span", { class: "grow remark" }), html("div", { class: "scroll tables", tabindex: 0, role: "group", "aria-label": "States" })];
  const element = html("div", { class: "view" }, html("div", { class: "toolbar" }, which, count, html("label", {}, onlyConflicts, "Only conflicts")), list);

  const render = () => {
    const all = which.selectedIndex === 0 ? tables.forward : tables.backward;
    const states = [...all.entries()].filter(([, state]) => !onlyConflicts.checked || state.conflicts.length > 0);
    fill(count, `${counted(all.length, "state")}, ${all.filter((state) => state.conflicts.length > 0).length} with conflicts`);
    const turn = (/** @type {string} */ text, /** @type {number} */ by) =>
      button(text, () => {
        first += by;
        render();
        list.focus();
      });
    const productions = tables.productions.map(({ left, right }, index) => `r${index + 1}  ${left} → ${right}`);
    fill(
      list,
      html("details", {}, html("summary", {}, counted(productions.length, "production")), lines(productions)),
      tables.conflicts.length > 0 && html("details", {}, html("summary", {}, `${counted(tables.conflicts.length, "conflict")}, where the parser tries every way`), lines(tables.conflicts)),
      first > 0 && turn("Earlier states", -PAGE),
      ...states.slice(first, first + PAGE).map(stateCard),
      first + PAGE < states.length && turn("Later states", PAGE),
    ).scrollTop = 0;
  };
  const update = async () => {
    const text = page.languageText();
    /** @type {Tables | undefined} */
    const found = text === language ? undefined : await page.latest("inspect_tables", text);
    if (!found) return;
    [tables, language] = [found, text];
    restart();
  };
  const reveal = (/** @type {number} */ state, /** @type {boolean} */ backward) => {
    [which.selectedIndex, onlyConflicts.checked, first] = [Number(backward), false, state - (state % PAGE)];
    render();
    /** @type {HTMLElement | null} */ (list.querySelector(`[data-state="${state}"]`))?.focus();
  };
  return { element, update, reveal };
}
