// The code editor. All that it knows of the notation comes from the worker.

import * as cm from "./codemirror.js";
import { html, stylesheet } from "../dock/elements.js";
import { prose } from "./common.js";
import { draft } from "./draft.js";

/**
 * @typedef {import("./draft.js").Range} Range
 * @typedef {import("@codemirror/view").DecorationSet} DecorationSet
 *
 * @typedef {object} Editor
 * @property {() => void} refresh Shows the draft as it is now.
 * @property {(range: Range) => void} reveal
 */

/** Marks a change that comes from the draft, and so need not go back to it. */
const fromDraft = cm.Annotation.define();
/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const recolour = cm.StateEffect.define();

/** Between two analyses, the colours move along with the text. */
const colours = cm.StateField.define({
  create: () => cm.Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => cm.EditorView.decorations.from(field),
});

/** @param {string} category */
const classOf = (category) => category.replace(" ", "-");

/** @type {import("@codemirror/autocomplete").CompletionSource} */
async function complete(context) {
  const word = context.matchBefore(/[\p{L}\p{N}_-]*/u);
  if (!word || (!context.explicit && !/^\p{L}/u.test(word.text))) return null;
  /** @type {[string, string, string, string | undefined][] | undefined} */
  const all = await draft.page.latest("complete_language", context.state.doc.toString(), context.pos).catch(() => undefined);
  const options = all?.map(([label, category, detail, snippet]) => {
    const option = { label, detail, type: classOf(category) };
    // CodeMirror wants braces round every tab stop, and counts the last as the highest.
    const template = snippet?.replace(/\$(\d)/g, (_, stop) => `\${${stop === "0" ? 9 : stop}}`);
    return template ? cm.snippetCompletion(template, option) : option;
  });
  return options ? { from: word.from, options, validFor: /^[\p{L}\p{N}_-]*$/u } : null;
}

/**
 * A list that has only just opened takes no key yet. Tab must not then leave the editor.
 * @param {import("@codemirror/view").EditorView} view
 */
const takeCompletion = (view) => cm.acceptCompletion(view) || cm.completionStatus(view.state) !== null;

const explain = cm.hoverTooltip(async (view, offset) => {
  /** @type {[Range, string, string] | undefined} */
  const found = await draft.page.latest("explain_language", view.state.doc.toString(), offset).catch(() => undefined);
  if (!found) return null;
  const [[pos, end], code, explanation] = found;
  return { pos, end, above: true, create: () => ({ dom: html("div", { class: "explanation" }, code && html("code", {}, code), prose(explanation)) }) };
});

/**
 * The one change that makes one text of another, so that the cursor and the history keep their sense.
 * @param {string} old
 * @param {string} text
 */
function difference(old, text) {
  const most = Math.min(old.length, text.length);
  let [from, after] = [0, 0];
  while (from < most && old[from] === text[from]) from += 1;
  while (after < most - from && old.at(-1 - after) === text.at(-1 - after)) after += 1;
  return { from, to: old.length - after, insert: text.slice(from, text.length - after) };
}

/**
 * @param {HTMLElement} host
 * @param {(offset: number, name: string) => void} onRename
 * @returns {Promise<Editor>}
 */
export async function makeEditor(host, onRename) {
  // In a shadow root CodeMirror constructs its style sheets, which the security policy allows.
  const root = host.attachShadow({ mode: "open" });
  await stylesheet("code", root);
  const view = new cm.EditorView({ root, parent: root });

  /** @param {Range} range */
  const reveal = ([anchor, head]) => {
    if (head > view.state.doc.length) return;
    view.dispatch({ selection: { anchor, head }, effects: cm.EditorView.scrollIntoView(anchor, { y: "center" }) });
    view.focus();
  };
  const goToDeclaration = () => {
    const found = draft.page.call("find_declaration", draft.text, view.state.selection.main.head);
    found.then((range) => range && reveal(range)).catch(() => undefined);
    return true;
  };
  const rename = () => {
    const { head } = view.state.selection.main;
    const word = view.state.wordAt(head);
    if (word) onRename(head, view.state.sliceDoc(word.from, word.to));
    return true;
  };
  const keys = [
    { key: "Tab", run: takeCompletion },
    { key: "F8", run: cm.nextDiagnostic },
    { key: "F12", run: goToDeclaration },
    { key: "F2", run: rename },
  ];
  const extensions = [
    // Offsets must be the worker's, so a carriage return stays a character of its line.
    cm.EditorState.lineSeparator.of("\n"),
    cm.EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
    cm.EditorState.languageData.of(() => [{ commentTokens: { line: "//" }, wordChars: "-", closeBrackets: { brackets: ["(", "{", '"'] } }]),
    cm.EditorView.contentAttributes.of({ "aria-label": "Text of the language", tabindex: "0" }),
    cm.EditorView.lineWrapping,
    cm.indentUnit.of("    "),
    cm.lineNumbers(),
    cm.highlightActiveLineGutter(),
    cm.history(),
    cm.bracketMatching(),
    cm.closeBrackets(),
    cm.autocompletion({ override: [complete], icons: false }),
    cm.keymap.of([...keys, ...cm.closeBracketsKeymap, ...cm.defaultKeymap, ...cm.searchKeymap, ...cm.historyKeymap]),
    colours,
    explain,
    cm.EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((it) => it.annotation(fromDraft))) draft.edit(state.doc.toString());
    }),
  ];

  /** @type {{id?: string, text?: string, checked?: unknown}} */
  let shown = {};
  const refresh = () => {
    const { id, text, checked } = draft;
    if (shown.id !== id) {
      view.setState(cm.EditorState.create({ doc: text, extensions }));
      view.dispatch({ effects: cm.EditorView.scrollIntoView(0) });
    }
    const old = shown.text === text ? text : view.state.doc.toString();
    if (old !== text) view.dispatch({ changes: difference(old, text), annotations: fromDraft.of(true), scrollIntoView: true });
    const isNew = checked?.text === text && checked !== shown.checked;
    shown = { id, text, checked: isNew ? checked : shown.checked };
    if (!isNew) return;
    const stretches = checked.highlights.filter(([[from, to]]) => from < to);
    const marks = stretches.map(([range, category]) => cm.Decoration.mark({ class: classOf(category) }).range(...range));
    const faults = checked.faults.map(({ range: [from, to], error, message }) => {
      return { from, to, message, renderMessage: () => prose(message), severity: /** @type {"error" | "warning"} */ (error ? "error" : "warning") };
    });
    view.dispatch(cm.setDiagnostics(view.state, faults), { effects: recolour.of(cm.Decoration.set(marks, true)) });
  };
  return { refresh, reveal };
}
