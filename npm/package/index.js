// The API that index.d.ts describes, over the module that wasm-bindgen writes.

import instantiate, * as core from "./core.js";

/** @type {Promise<void> | undefined} */
let starting;
let started = false;

/** @param {Parameters<typeof instantiate>[0]["module_or_path"]} [source] */
export function init(source) {
  return (starting ??= instantiate({ module_or_path: source }).then(
    () => void (started = true),
    (error) => {
      starting = undefined;
      throw error;
    },
  ));
}

function ready() {
  if (!started) throw new Error("Await init() before using diagrammar.");
  return core;
}

/**
 * The module trusts the types of its arguments.
 * @param {unknown} value
 * @param {string} what
 */
function string(value, what) {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string.`);
  return value;
}

/**
 * @template Handle
 * @param {Handle | undefined} handle
 */
function alive(handle) {
  if (!handle) throw new Error("This session has been freed.");
  return handle;
}

/** @type {WeakMap<Language, core.Language>} */
const languages = new WeakMap();

export class Language {
  /** @param {core.Language} handle */
  constructor(handle) {
    if (!(handle instanceof core.Language)) throw new TypeError("Use Language.shipped or Language.load.");
    Object.assign(this, handle.facts());
    languages.set(this, handle);
  }

  static names() {
    return ready().shipped();
  }

  /** @param {string} name */
  static shipped(name) {
    return new Language(ready().Language.shipped(string(name, "A language's name")));
  }

  /** @param {string} text */
  static load(text) {
    return new Language(ready().Language.load(string(text, "A language's text")));
  }
}

export class Session {
  /** @type {core.Session | undefined} */
  #handle;

  /** @param {core.Session} handle */
  constructor(handle) {
    if (!(handle instanceof core.Session)) throw new TypeError("Use Session.empty or Session.open.");
    this.#handle = handle;
    this.language = new Language(handle.language());
  }

  /** @param {Language} language */
  static empty(language) {
    const handle = languages.get(language);
    if (!handle) throw new TypeError("The language must come from Language.shipped or Language.load.");
    return new Session(handle.begin());
  }

  /** @param {string | object} diagram */
  static open(diagram) {
    return new Session(ready().Session.open(typeof diagram === "string" ? diagram : JSON.stringify(diagram ?? null)));
  }

  /** @param {object[]} edits */
  apply(edits) {
    return alive(this.#handle).apply(JSON.stringify(edits ?? null));
  }

  verdict() {
    return alive(this.#handle).verdict();
  }

  /** @param {string} id */
  colour(id) {
    return alive(this.#handle).colour(string(id, "An id")) ?? null;
  }

  analysis() {
    const analysis = alive(this.#handle).analysis();
    return { ...analysis, colours: Object.fromEntries(analysis.colours) };
  }

  /** @param {string} [id] */
  prompts(id) {
    return alive(this.#handle).prompts(id === undefined ? id : string(id, "An id"));
  }

  /** @param {number} problem */
  fixes(problem) {
    return alive(this.#handle).fixes(Number(problem));
  }

  text() {
    return alive(this.#handle).text();
  }

  diagram() {
    return JSON.parse(this.text());
  }

  free() {
    this.#handle?.free();
    this.#handle = undefined;
  }
}
