// The binding to CodeMirror, for app/src/page/docked/workbench/code.rs. The build bundles it.

import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap, completionStatus, snippetCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightActiveLineGutter, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";

/**
 * The values are those of app/src/messages/editing.rs.
 * @typedef {[number, number]} Range
 * @typedef {{faults: {range: Range, error: boolean, message: string}[], highlights: [Range, string][]}} Checked
 * @typedef {object} Hooks
 * @property {(text: string) => void} edited
 * @property {(offset: number, word: string) => void} rename
 * @property {(text: string, offset: number) => Promise<{label: string, category: string, detail: string, snippet?: string}[] | undefined>} complete
 * @property {(text: string, offset: number) => Promise<{range: Range, code: string, words: string} | undefined>} explain
 * @property {(text: string, offset: number) => Promise<Range | undefined>} declaration
 */

/** Marks a change that comes from the page, and so need not go back to it. */
const fromPage = Annotation.define();
/** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
const recolour = StateEffect.define();

/** Between two analyses, the colours move along with the text. */
const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

const classOf = (/** @type {string} */ category) => category.replace(" ", "-");

/** @param {string} tag @param {(Node | string)[]} children */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {string} message What it quotes in backticks is set as code. */
const prose = (message) => element("span", ...message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", part) : part)));

/** @param {Hooks} hooks @param {import("@codemirror/autocomplete").CompletionContext} context */
async function complete(hooks, context) {
  const word = context.matchBefore(/[\p{L}\p{N}_-]*/u);
  if (!word || (!context.explicit && !/^\p{L}/u.test(word.text))) return null;
  const options = (await hooks.complete(context.state.doc.toString(), context.pos))?.map(({ label, category, detail, snippet }) => {
    const option = { label, detail, type: classOf(category) };
    // CodeMirror wants braces round every tab stop, and counts the last as the highest.
    const template = snippet?.replace(/\$(\d)/g, (_, stop) => `\${${stop === "0" ? 9 : stop}}`);
    return template ? snippetCompletion(template, option) : option;
  });
  return options ? { from: word.from, options, validFor: /^[\p{L}\p{N}_-]*$/u } : null;
}

/** @param {Hooks} hooks @param {EditorView} view @param {number} offset */
async function explain(hooks, view, offset) {
  const found = await hooks.explain(view.state.doc.toString(), offset);
  if (!found) return null;
  const dom = element("div", found.code && element("code", found.code), prose(found.words));
  dom.className = "explanation";
  return { pos: found.range[0], end: found.range[1], above: true, create: () => ({ dom }) };
}

/** @param {EditorView} view @param {number} anchor @param {number} head */
function reveal(view, anchor, head) {
  if (head > view.state.doc.length) return;
  view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  view.focus();
}

/** @param {Hooks} hooks */
function extensions(hooks) {
  const goToDeclaration = (/** @type {EditorView} */ view) => {
    void hooks.declaration(view.state.doc.toString(), view.state.selection.main.head).then((range) => range && reveal(view, ...range));
    return true;
  };
  const rename = (/** @type {EditorView} */ { state }) => {
    const word = state.wordAt(state.selection.main.head);
    if (word) hooks.rename(state.selection.main.head, state.sliceDoc(word.from, word.to));
    return true;
  };
  // A list that has only just opened takes no key yet. Tab must not then leave the editor.
  const take = (/** @type {EditorView} */ view) => acceptCompletion(view) || completionStatus(view.state) !== null;
  const keys = Object.entries({ Tab: take, F8: nextDiagnostic, F12: goToDeclaration, F2: rename }).map(([key, run]) => ({ key, run }));
  return [
    // Offsets must be the worker's, so a carriage return stays a character of its line.
    EditorState.lineSeparator.of("\n"),
    EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
    EditorState.languageData.of(() => [{ commentTokens: { line: "//" }, wordChars: "-", closeBrackets: { brackets: ["(", "{", '"'] } }]),
    EditorView.contentAttributes.of({ "aria-label": "Text of the language", tabindex: "0" }),
    [EditorView.lineWrapping, indentUnit.of("    "), lineNumbers(), highlightActiveLineGutter()],
    [history(), bracketMatching(), closeBrackets(), colours],
    autocompletion({ override: [(context) => complete(hooks, context)], icons: false }),
    keymap.of([...keys, ...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap]),
    hoverTooltip((view, offset) => explain(hooks, view, offset)),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((it) => it.annotation(fromPage))) hooks.edited(state.doc.toString());
    }),
  ];
}

/**
 * The one change that makes one text of another, so that the cursor and the history keep their sense.
 * @param {string} old @param {string} text
 */
function difference(old, text) {
  const most = Math.min(old.length, text.length);
  let [from, after] = [0, 0];
  while (from < most && old[from] === text[from]) from += 1;
  while (after < most - from && old.at(-1 - after) === text.at(-1 - after)) after += 1;
  return { from, to: old.length - after, insert: text.slice(from, text.length - after) };
}

/** @param {HTMLElement} host @param {Hooks} hooks */
export async function makeEditor(host, hooks) {
  // In a shadow root CodeMirror constructs its style sheets, which the security policy allows.
  const root = host.attachShadow({ mode: "open" });
  await new Promise((onload, onerror) => root.append(Object.assign(element("link"), { rel: "stylesheet", href: "css/code.css", onload, onerror })));
  const view = new EditorView({ root, parent: root });
  return {
    reveal: reveal.bind(undefined, view),
    /** @param {string} doc */
    reset(doc) {
      view.setState(EditorState.create({ doc, extensions: extensions(hooks) }));
      view.dispatch({ effects: EditorView.scrollIntoView(0) });
    },
    /** @param {string} text */
    change(text) {
      const old = view.state.doc.toString();
      if (old !== text) view.dispatch({ changes: difference(old, text), annotations: fromPage.of(true), scrollIntoView: true });
    },
    /** @param {Checked} checked */
    mark({ faults, highlights }) {
      const stretches = highlights.filter(([[from, to]]) => from < to);
      const marks = stretches.map(([range, category]) => Decoration.mark({ class: classOf(category) }).range(...range));
      const diagnostics = faults.map(({ range: [from, to], error, message }) => {
        return { from, to, message, renderMessage: () => prose(message), severity: /** @type {"error" | "warning"} */ (error ? "error" : "warning") };
      });
      view.dispatch(setDiagnostics(view.state, diagnostics), { effects: recolour.of(Decoration.set(marks, true)) });
    },
  };
}
