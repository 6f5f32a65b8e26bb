// The text of the open diagram's language, as it is being written. All the panels share it.
//
// After a pause it is checked, and put in force if it has no errors and a place for every
// drawn symbol. Until then it is kept in localStorage, so half-typed text outlives the tab.

import { messageOf } from "../dock/elements.js";
import { Page } from "../dock/page.js";
import { forgetSetting, setSetting, setting } from "../platform.js";

/** Milliseconds without a key before the text is checked. */
const PAUSE = 120;

/**
 * @typedef {[number, number]} Range
 * @typedef {{range: Range, line: number, error: boolean, message: string}} Fault
 * @typedef {{faults: Fault[], highlights: [Range, string][]}} Checked
 * @typedef {{kind: string, ids: string[], options: string[]}} Orphans Drawn symbols of a kind that the text lacks.
 */

class Draft {
  /** The stored diagram that it belongs to. */
  id = "";
  text = "";
  /** The text of the language in force. */
  inForce = "";
  /** The latest text that had no errors. */
  good = "";
  /** @type {Checked & {text: string} | undefined} */
  checked;
  /** @type {Orphans[]} */
  orphans = [];
  /** Why the text could not be checked or put in force, if that is not for its faults. */
  failure = "";
  /** Whether it will be checked, or put in force, without more being done. */
  busy = false;
  /** For calls about the text. Its worker keeps the analysis between them. */
  page = new Page();

  /** @type {(() => unknown)[]} */
  #listeners = [];
  #timer = 0;
  #turn = 0;
  /** The diagram as the last change of language left it. */
  #left = "";
  /** @type {Promise<unknown>} */
  #rewrites = Promise.resolve();

  get errors() {
    return this.checked?.faults.filter((fault) => fault.error).length ?? 0;
  }

  /**
   * Keeps a panel up to date for as long as it is shown.
   * @param {Page} page
   * @param {() => unknown} listener
   */
  watch(page, listener) {
    this.#listeners.push(() => page.isShown() && listener());
    page.onChange(() => this.#follow());
    page.onShow(() => this.#follow() || listener());
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }

  /** Catches up with another diagram, or another language. Returns whether there was one. */
  #follow() {
    const [id, inForce] = [this.page.id(), this.page.languageText()];
    if (id === this.id && inForce === this.inForce) {
      // The symbols that stood in the way may be gone.
      if (this.orphans.length > 0) void this.settle();
      return false;
    }
    if (id !== this.id || this.text === this.inForce) this.text = setting(`draft.${id}`) ?? inForce;
    Object.assign(this, { id, inForce, good: inForce, checked: undefined, orphans: [] });
    void this.settle(undefined, false);
    return true;
  }

  #store() {
    if (this.text === this.inForce) forgetSetting(`draft.${this.id}`);
    else setSetting(`draft.${this.id}`, this.text);
  }

  /**
   * @param {string} text
   * @param {number} [pause]
   */
  edit(text, pause = PAUSE) {
    this.text = text;
    this.busy = true;
    this.#turn += 1;
    this.#store();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.settle(), pause);
    this.#tell();
  }

  /**
   * Lets a function of the worker change the text, after those that were asked before it.
   * @param {string} name
   * @param {unknown[]} values Its arguments after the text.
   */
  rewrite(name, ...values) {
    const done = this.#rewrites.then(async () => {
      const [id, text] = [this.id, this.text];
      const rewritten = await this.page.call(name, text, ...values);
      if (id !== this.id || text !== this.text) throw new Error("The text was changed in the meantime.");
      this.edit(rewritten, 0);
    });
    this.#rewrites = done.catch(() => undefined);
    return done;
  }

  /**
   * Checks the text, and puts it in force if it can be.
   * @param {string[]} [choices] Pairs: a kind that is gone, then the one that its symbols are to have.
   * @param {boolean} [enforce]
   */
  async settle(choices = [], enforce = true) {
    const [turn, text] = [++this.#turn, this.text];
    const isCurrent = () => turn === this.#turn && this.id === this.page.id();
    Object.assign(this, { busy: true, failure: "" });
    this.#tell();
    try {
      /** @type {Checked | undefined} */
      const checked = await this.page.latest("check_language", text);
      if (!checked || !isCurrent()) return;
      this.checked = { ...checked, text };
      if (this.errors === 0) this.good = text;
      if (this.errors > 0 || text === this.inForce) this.orphans = [];
      while (enforce && this.errors === 0 && text !== this.inForce) {
        const before = this.page.text();
        /** @type {{diagram?: string, orphans: Orphans[]}} */
        const { diagram, orphans } = await this.page.call("adopt_language", before, text, choices);
        if (!isCurrent()) return;
        if (before !== this.page.text()) continue;
        this.orphans = orphans;
        if (!diagram) break;
        // A run of typing is one step for the canvas's undo.
        this.page.replace(diagram, before === this.#left);
        [this.#left, this.inForce] = [this.page.text(), text];
        this.#store();
      }
    } catch (error) {
      if (!isCurrent()) return;
      this.failure = messageOf(error);
    }
    this.busy = false;
    this.#tell();
  }
}

export const draft = new Draft();
