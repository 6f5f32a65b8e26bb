// The Language panel: the text, what is wrong with it, and whether it is in force.

import { button, counted, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { download } from "../platform.js";
import { prose } from "./common.js";
import { draft } from "./draft.js";
import { starts } from "./starts.js";

const MOST_FAULTS = 50;

/** @type {import("./editor.js").Editor | undefined} */
let editor;

/** @param {import("./draft.js").Range} range */
export function reveal(range) {
  editor?.reveal(range);
}

/**
 * For a build that was made without the npm packages.
 * @param {HTMLElement} host
 * @returns {import("./editor.js").Editor}
 */
function plainEditor(host) {
  /** @type {HTMLTextAreaElement} */
  const area = html("textarea", { "aria-label": "Text of the language", spellcheck: "false", oninput: () => draft.edit(area.value) });
  host.append(area);
  return {
    refresh: () => area.value === draft.text || (area.value = draft.text),
    reveal: ([from, to]) => {
      area.setSelectionRange(from, to);
      area.focus();
    },
  };
}

/** @param {import("../dock/page.js").Page} page */
function orphanChoices(page) {
  const rows = draft.orphans.map(({ kind, ids, options }) => {
    const choice = html("select", { "aria-label": `New kind for each ${kind}` }, ...options.map((name) => html("option", {}, name)));
    const show = button(`${counted(ids.length, "symbol")} of the kind ${kind}`, () => page.select(ids), { class: "link", title: "Select them" });
    return { pair: () => [kind, choice.value], element: html("p", {}, show, options.length > 0 && "can become", options.length > 0 && choice) };
  });
  const canChange = draft.orphans.every(({ options }) => options.length > 0);
  const change = button("Change them", () => draft.settle(rows.flatMap((row) => row.pair())), { class: "primary" });
  const advice = `Declare the kind again, or delete the symbols${canChange ? ", or change them" : ""}.`;
  return html("div", { class: "orphans" }, ...rows.map((row) => row.element), html("p", {}, html("span", { class: "remark" }, advice), canChange && change));
}

/** The tone of the status line, and its words. */
function status() {
  const warnings = (draft.checked?.faults.length ?? 0) - draft.errors;
  if (draft.failure) return ["error", draft.failure];
  if (draft.errors > 0) return ["error", `${counted(draft.errors, "error")}. The last good version stays in force.`];
  if (draft.orphans.length > 0) return ["warning", "Not in force: it has no kind for some of what is drawn."];
  if (draft.text !== draft.inForce) return ["warning", "This text is not in force."];
  return ["good", warnings > 0 ? `In force, with ${counted(warnings, "warning")}.` : "In force. The canvas follows as you type."];
}

/** @param {import("./draft.js").Fault} fault */
function faultRow({ range, line, error, message }) {
  const place = html("span", { class: error ? "error" : "warning" }, `${error ? "Error" : "Warning"}, line ${line}`);
  return html("li", {}, html("button", { onclick: () => reveal(range) }, place, prose(message)));
}

async function save() {
  /** @type {{name: string}} */
  const { name } = await draft.page.call("describe_language", draft.good);
  const ending = /^\s*(StartSymbol|nonTerminals|movements)\b/m.test(draft.text) ? "xpg" : "mg";
  download(`${name.split("/").at(-1)}.${ending}`, "text/plain", draft.text);
}

/** A form that asks for a new name. */
function renamer() {
  let offset = 0;
  const [name, refusal] = [html("input", { class: "grow", "aria-label": "New name", spellcheck: "false" }), html("span", { class: "error", role: "alert" })];
  const close = () => {
    element.hidden = true;
    reveal([offset, offset]);
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    draft.rewrite("rename_in_language", offset, name.value).then(close, (error) => fill(refusal, prose(messageOf(error))));
  };
  const element = html("form", { class: "toolbar", hidden: true, onsubmit }, name, html("button", { class: "primary" }, "Rename"), button("Cancel", close), refusal);
  const open = (/** @type {number} */ at, /** @type {string} */ old) => {
    [offset, name.value, element.hidden] = [at, old, false];
    fill(refusal);
    name.select();
  };
  return { element, open };
}

/**
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("workbench");
  const [host, line, faults] = [html("div", { class: "code" }), html("span", { role: "status" }), html("div", { class: "faults" })];
  const [chooser, rename, actions] = [html("div", { class: "scroll starts", hidden: true }), renamer(), html("span", { class: "actions" })];
  const choose = (/** @type {boolean} */ choosing) => {
    [chooser.hidden, host.hidden, footer.hidden] = [!choosing, choosing, choosing];
    start.ariaPressed = String(choosing);
    if (choosing) void starts(chooser, page, () => choose(false));
  };
  const start = button("Start from…", () => choose(Boolean(chooser.hidden)), { "aria-pressed": "false" });
  const keys = html("span", { class: "grow remark keys" }, html("kbd", {}, "Ctrl+Space"), " completes");
  const footer = html("footer", {}, html("p", {}, line, actions), faults);
  fill(root, html("div", { class: "toolbar" }, start, button("Download", save), keys), rename.element, chooser, host, footer);
  editor = await import("./editor.js").then(({ makeEditor }) => makeEditor(host, rename.open), () => plainEditor(host));

  draft.watch(page, () => {
    editor?.refresh();
    footer.ariaBusy = String(draft.busy);
    if (draft.busy) return;
    const [tone, words] = status();
    if (line.textContent !== words) fill(line, words).className = tone;
    const isApart = draft.text !== draft.inForce;
    const isReady = isApart && draft.errors === 0 && draft.orphans.length === 0;
    const revert = button("Revert", () => draft.edit(draft.inForce, 0), { title: "Go back to the text that is in force" });
    fill(actions, isReady && button("Put in force", () => draft.settle(), { class: "primary" }), isApart && revert);
    const listed = (draft.checked?.faults ?? []).toSorted((a, b) => Number(b.error) - Number(a.error)).slice(0, MOST_FAULTS);
    fill(faults, draft.orphans.length > 0 && orphanChoices(page), listed.length > 0 && html("ul", {}, ...listed.map(faultRow)));
  });
}
