// What we use of CodeMirror. The build puts a bundle of it in this file's place.

export { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap, completionStatus, snippetCompletion } from "@codemirror/autocomplete";
export { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
export { bracketMatching, indentUnit } from "@codemirror/language";
export { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
export { searchKeymap } from "@codemirror/search";
export { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
export { Decoration, EditorView, highlightActiveLineGutter, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
