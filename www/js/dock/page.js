// The editor as a panel sees it. app/src/page/bridge.rs is the other side.
//
// Each panel has a Page of its own. It hears of changes only while it is shown, and catches up
// when it is shown again. Nothing here runs during an edit: news waits for a pause.

import * as editor from "../../diagrammar-app.js";
import { Background } from "../background.js";
import { openId } from "../library.js";
import { Marks, paintMarks } from "./marks.js";

/** Milliseconds of quiet before a panel is told. A large diagram waits longer. */
const PAUSE = 40;
/** Milliseconds after which a call into the worker is given up. */
const PATIENCE = 60_000;

/**
 * @typedef {object} Change
 * @property {string} text The diagram's file.
 * @property {string | undefined} previous The text that this panel was last given, if it was of the same diagram.
 */

/** @type {Page | undefined} */
let shown;
let version = 0;
/** The last text that was read, and the version that it is of. */
let known = { version: -1, text: "" };
let timer = 0;

/**
 * Whether a symbol's middle is on screen, and under no panel.
 * @param {string} id
 */
function isInSight(id) {
  const box = document.querySelector(`#symbols > [data-id="${CSS.escape(id)}"]`)?.getBoundingClientRect();
  return Boolean(box && document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)?.closest("#stage"));
}

export class Page {
  #background = new Background();
  #marks = new Marks();
  /** @type {{change: ((change: Change) => unknown)[], select: ((ids: string[]) => unknown)[], show: (() => unknown)[], hide: (() => unknown)[]}} */
  #listeners = { change: [], select: [], show: [], hide: [] };
  /** @type {((id: string) => boolean) | undefined} */
  #press;
  /** @type {{id?: string, text?: string, selection?: string}} */
  #told = {};
  /** @type {Map<string, {count: number, last: Promise<unknown>}>} */
  #queues = new Map();

  /** The diagram's file, as it is now. */
  text = editor.diagram_text;
  name = editor.diagram_name;
  /** The text of the language in force. */
  languageText = editor.language_text;
  /** Which stored diagram is open. */
  id = openId;
  /** The ids of the selected symbols. */
  selection = editor.selected_ids;
  /** Says something for a few seconds. */
  mention = editor.mention;
  /** Opens a file's text as a new diagram with this name, laying out what has no position. */
  open = editor.open_text;
  /** Puts a text in the open diagram's place: an undo step, or with `again` part of the last such. Throws if it is refused. */
  replace = editor.replace_text;

  /** As of the last frame. */
  verdict() {
    return /** @type {"accepted" | "rejected" | "undecided"} */ (document.getElementById("canvas")?.dataset.verdict);
  }

  /**
   * @param {Iterable<string>} ids
   * @param {boolean} [reveal] Whether to bring them into view.
   */
  select(ids, reveal = true) {
    const all = [...ids];
    editor.select_ids(all, reveal && !all.every(isInSight));
  }

  /** @param {(change: Change) => unknown} listener Also called when the panel is first shown. */
  onChange(listener) {
    this.#listeners.change.push(listener);
  }

  /** @param {(ids: string[]) => unknown} listener Also called when the panel is first shown. */
  onSelect(listener) {
    this.#listeners.select.push(listener);
  }

  isShown() {
    return shown === this;
  }

  /** @param {() => unknown} listener */
  onShow(listener) {
    this.#listeners.show.push(listener);
  }

  /** @param {() => unknown} listener */
  onHide(listener) {
    this.#listeners.hide.push(listener);
  }

  /** @param {(id: string) => boolean} listener Hears of a press on a symbol. If it returns true, the editor does not. */
  onPress(listener) {
    this.#press = listener;
  }

  /**
   * Gives just these symbols a tone, which css/dock.css styles as `[data-mark~="tone"]`.
   * @param {Iterable<string>} ids
   * @param {string} [tone] `active`, `hover` and `ready` are styled already.
   */
  highlight(ids, tone = "active") {
    this.#marks.tones.set(tone, new Set(ids));
    if (shown === this) paintMarks(this.#marks);
  }

  /** @param {Iterable<[string, string]>} badges A short text for each id. Others lose theirs. */
  badges(badges) {
    this.#marks.badges = new Map(badges);
    if (shown === this) paintMarks(this.#marks);
  }

  /**
   * Calls a function of app/src/worker, in a worker that is this panel's alone.
   * @template T
   * @param {string} name
   * @param {unknown[]} values
   * @returns {Promise<T>}
   */
  call(name, ...values) {
    const limit = setTimeout(() => this.#background.stop(`It was stopped after ${PATIENCE / 1000} seconds.`), PATIENCE);
    return /** @type {Promise<T>} */ (this.#background.call(name, values).finally(() => clearTimeout(limit)));
  }

  /**
   * Like `call`, but gives `undefined` once a later call of the same name has been made. Such
   * calls never pile up: one that is overtaken while it waits is not run.
   * @template T
   * @param {string} name
   * @param {unknown[]} values
   * @returns {Promise<T | undefined>}
   */
  async latest(name, ...values) {
    const queue = this.#queues.get(name) ?? { count: 0, last: Promise.resolve() };
    this.#queues.set(name, queue);
    const turn = ++queue.count;
    const answer = queue.last.then(() => (turn === queue.count ? this.call(name, ...values) : undefined));
    await (queue.last = answer.catch(() => undefined));
    return turn === queue.count ? /** @type {Promise<T>} */ (answer) : undefined;
  }

  #catchUp() {
    const told = this.#told;
    if (known.version !== version) known = { version, text: this.text() };
    const [id, text, ids] = [this.id(), known.text, this.selection()];
    this.#told = { id, text, selection: JSON.stringify(ids) };
    if (told.id !== id || told.text !== text) {
      for (const listener of this.#listeners.change) listener({ text, previous: told.id === id ? told.text : undefined });
    }
    if (told.selection !== this.#told.selection) for (const listener of this.#listeners.select) listener(ids);
  }

  /**
   * For the dock: says whose panel is shown.
   * @param {Page | undefined} page
   */
  static show(page) {
    if (shown === page) return;
    if (shown) for (const listener of shown.#listeners.hide) listener();
    shown = page;
    known.version = -1;
    paintMarks(page && page.#marks);
    if (!page) return;
    for (const listener of page.#listeners.show) listener();
    page.#catchUp();
  }

  static {
    editor.watch((painted, dragging) => {
      // Edits put the news off. A pointer that only moves does not.
      if (painted !== version || dragging) {
        clearTimeout(timer);
        timer = 0;
      }
      version = painted;
      if (!shown) return;
      paintMarks(shown.#marks);
      const tell = () => {
        timer = 0;
        if (shown) shown.#catchUp();
      };
      if (!dragging) timer ||= setTimeout(tell, PAUSE + known.text.length / 5000);
    });
    const press = (/** @type {PointerEvent} */ event) => {
      const id = event.target instanceof Element ? event.target.closest("[data-id]")?.getAttribute("data-id") : undefined;
      if (id && event.button === 0 && shown && shown.#press?.(id)) event.stopPropagation();
    };
    document.getElementById("stage")?.addEventListener("pointerdown", press, true);
  }
}
