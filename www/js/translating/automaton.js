// Steps an automaton through a word, and tests a list of words.

import { button, fill, html } from "../dock/elements.js";
import { refill } from "./shared.js";

/**
 * @typedef {object} Reading See app/src/worker/running.rs.
 * @property {number} step
 * @property {number} last
 * @property {[string, string, string]} parts
 * @property {import("./shared.js").Named[]} states
 * @property {string[]} edges
 * @property {boolean} accepted
 * @property {boolean[]} verdicts
 */

const LONGEST_WORD = 5_000;
const MOST_WORDS = 1_000;
const MOST_NAMED = 40;

/** @param {string[]} names */
const listed = (names) => names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");

/** @param {Reading} reading */
function outcome({ step, last, parts, accepted }) {
  if (step < last) return html("p", { class: "remark" }, step === 0 ? "Nothing is read yet." : `After step ${step}.`);
  if (accepted) return html("p", { class: "verdict accepted" }, "Accepted: the word ends in a final state.");
  const why = parts[2] ? "no transition reads what comes next" : "the word does not end in a final state";
  return html("p", { class: "verdict rejected" }, `Rejected: ${why}.`);
}

/**
 * @param {import("./run.js").Stage} stage
 * @returns {import("./run.js").Runner}
 */
export function automaton({ call, mark }) {
  let [step, last] = [0, 0];
  const plain = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
  const word = html("input", { ...plain, class: "grow", "aria-label": "Word", placeholder: "Type a word", maxlength: LONGEST_WORD, oninput: () => go(0) });
  const list = html("textarea", { ...plain, id: "words", rows: 4, placeholder: "One to a line. ε is the empty word.", oninput: () => go(step) });
  const backward = [button("Reset", () => go(0)), button("Back", () => go(step - 1))];
  const forward = [button("Step", () => go(step + 1), { class: "primary" }), button("To the end", () => go(LONGEST_WORD))];
  const alphabet = html("p", { class: "remark alphabet" });
  const status = html("div", { class: "stack", role: "status" });
  const verdicts = html("ul", { class: "verdicts", "aria-label": "Verdicts" });
  word.addEventListener("keydown", ({ key }) => key === "Enter" && go(step < last ? step + 1 : 0));

  /** @param {number} wanted */
  async function go(wanted) {
    step = Math.max(0, wanted);
    const words = list.value.split("\n").map((line) => line.trim()).filter(Boolean).slice(0, MOST_WORDS);
    /** @type {Reading | undefined} */
    const reading = await call("read_word", word.value.trim(), step, words);
    if (!reading) return;
    ({ step, last } = reading);
    const [read, latest, rest] = reading.parts;
    const hadFocus = [...backward, ...forward].find((control) => control === document.activeElement);
    for (const control of backward) control.disabled = step === 0;
    for (const control of forward) control.disabled = step === last;
    if (hadFocus?.disabled) (step === 0 ? forward[0] : backward[1]).focus();
    fill(
      status,
      html("p", { class: "tape" }, html("span", { class: "read" }, read), latest && html("mark", {}, latest), html("span", { class: "rest" }, read + latest + rest ? rest : "ε")),
      html("p", {}, html("b", {}, reading.states.length > 1 ? "Active states: " : "Active state: "), listed(reading.states.map(([, name]) => name))),
      outcome(reading),
    );
    const row = (/** @type {string} */ text, /** @type {number} */ index) => {
      const verdict = reading.verdicts[index] ? "accepted" : "rejected";
      const take = () => {
        word.value = text;
        void go(0);
      };
      return html("li", {}, html("button", { type: "button", title: "Step through this word", onclick: take }, html("code", {}, text), " ", html("span", { class: `verdict ${verdict}` }, verdict)));
    };
    refill(verdicts, words.map(row));
    mark({ active: [...reading.states.map(([id]) => id), ...reading.edges] });
  }

  return {
    view: html(
      "div",
      { class: "runner" },
      html("div", { class: "toolbar" }, word, html("div", { class: "choices" }, ...backward, ...forward)),
      html("div", { class: "scroll stack" }, status, alphabet, html("h2", {}, html("label", { for: "words" }, "Test a list of words")), list, verdicts),
    ),
    update(symbols) {
      const shown = symbols.slice(0, MOST_NAMED).flatMap((symbol) => [" ", html("code", {}, symbol)]);
      fill(alphabet, symbols.length > 0 && "Its transitions read", ...shown, symbols.length > MOST_NAMED && " …");
      return go(step);
    },
  };
}
