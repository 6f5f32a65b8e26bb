// The Run panel. It shows the runner that suits the diagram, or the errors that keep it from running.

import { fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { automaton } from "./automaton.js";
import { net } from "./net.js";
import { notGreen } from "./shared.js";
import { statechart } from "./statechart.js";

/**
 * @typedef {object} Runner
 * @property {HTMLElement} view
 * @property {(alphabet: string[]) => Promise<void>} update Plays the run again, on the diagram as it is now.
 * @property {(id: string) => boolean} [press]
 *
 * @typedef {object} Stage What a runner has of the editor.
 * @property {<T>(name: string, ...values: unknown[]) => Promise<T | undefined>} call
 *   Calls the worker with the diagram's text first. Gives nothing if the answer has come too late.
 * @property {(tones: Partial<Record<typeof TONES[number], string[]>>, badges?: [string, string][]) => void} mark
 */

const RUNNERS = { automaton, statechart, net };
const TONES = /** @type {const} */ (["active", "around", "ready", "counted", "bare"]);
const NONE = `This diagram cannot be run.

An automaton, a statechart or a Petri net can.`;

/**
 * @param {HTMLElement} root
 * @param {import("./shared.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("translating");
  /** @type {{key: string, runner: Runner} | undefined} The run outlasts edits, even those that leave errors for a while. */
  let current;
  let text = "";
  fill(root, html("p", { class: "empty" }, "Loading…"));

  /** @type {Stage["mark"]} */
  const mark = (tones, badges = []) => {
    for (const tone of TONES) page.highlight(tones[tone] ?? [], tone);
    page.badges(badges);
  };
  const stop = (/** @type {HTMLElement} */ reason) => {
    mark({});
    fill(root, reason);
  };
  const fail = (/** @type {unknown} */ error) => void stop(html("p", { class: "empty", role: "alert" }, messageOf(error)));

  /** @param {keyof typeof RUNNERS} sort */
  function start(sort) {
    /** @type {Runner} */
    const runner = RUNNERS[sort]({
      mark,
      /** @type {<T>(name: string, ...values: unknown[]) => Promise<T | undefined>} */
      call: (name, ...values) => page.latest(name, text, ...values).then((answer) => (runner.view.isConnected ? answer : undefined), fail),
    });
    return runner;
  }

  page.onPress((id) => Boolean(current?.runner.view.isConnected && current.runner.press?.(id)));
  page.onChange(async (change) => {
    /** @type {{sort?: keyof typeof RUNNERS, errors: import("./shared.js").Remark[], alphabet: string[]} | undefined} */
    const answer = await page.latest("runnable", change.text).catch(fail);
    if (!answer) return;
    if (!answer.sort) return stop(html("p", { class: "empty" }, NONE));
    if (answer.errors.length > 0) return stop(notGreen(page, answer.errors, "run"));
    text = change.text;
    const key = `${page.id()} ${answer.sort}`;
    if (current?.key !== key) current = { key, runner: start(answer.sort) };
    if (!current.runner.view.isConnected) fill(root, current.runner.view);
    await current.runner.update(answer.alphabet);
  });
}
