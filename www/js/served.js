// The file of `diagrammar serve FILE`, as one more diagram of the library.
//
// Its revision is the server's version of the file. Whatever cannot go into the file, or is
// pushed out of it, becomes a diagram in this browser.

import { announce, follow_file, save_again } from "../diagrammar-app.js";
import * as database from "./database.js";
import { button, html, messageOf } from "./dock/elements.js";
import { isFile, openRevision, token, useFile } from "./library.js";
import { download } from "./platform.js";

/**
 * @typedef {import("./database.js").Draft} Draft
 * @typedef {object} Reading See cli/src/serve/file.rs.
 * @property {string} name
 * @property {number} version
 * @property {string | null} text
 * @property {string} language
 * @property {number} symbols
 * @property {string[]} notes
 * @property {string | null} foreign
 * @property {string | null} error
 */

const POLL = 1000;
/** A request up to this size can outlive its page. */
const KEEPALIVE_BYTES = 60_000;
const STALE = 412;
const id = token();

let route = "";
/** @type {Reading | undefined} */
let known;
let saveFailed = false;
let reachable = true;
/** The copies that were kept of a version that was still to be saved. */
const spares = new Set(/** @type {string[]} */ ([]));
/** @type {Promise<unknown>} */
let turn = Promise.resolve();

/**
 * Keeps a look at the file from overlapping with a save.
 * @template T
 * @param {() => Promise<T>} work
 */
function inTurn(work) {
  const result = turn.then(work);
  turn = result.catch(() => undefined);
  return result;
}

/** @param {RequestInit} options */
async function request(options) {
  const response = await fetch(route, { cache: "no-store", ...options }).catch(() => {
    throw new Error("The server does not answer. Start diagrammar serve again.");
  });
  if (response.status >= 400 && response.status !== STALE) throw new Error(await response.text());
  return response;
}

/** @param {Reading} file */
function describe({ name, text, notes, foreign, error }) {
  if (error) return announce(`${name} cannot be opened as it is now.`, error);
  if (!text) return announce(`${name} has been deleted.`, "");
  if (foreign && !known?.foreign) {
    announce(`${name} is followed, but never written.`, [`Its format is ${foreign}. Changes made here go to a copy in this browser.`, ...notes].join("\n"));
  } else if (notes.length && !foreign) announce(`Notes on ${name}`, notes.join("\n"));
}

async function look() {
  const response = await request({ headers: known ? { "If-None-Match": `"${known.version}"` } : {} });
  if (known && !response.ok) return known;
  /** @type {Reading} */
  const file = await response.json();
  describe(file);
  return (known = file);
}

/** @param {Reading} file */
function entry({ name, version, language, symbols, text }) {
  // The editor adds an ending of its own to what it exports.
  const stem = name.replace(/(\.diagram)?\.[^.]*$/, "") || name;
  return { id, name: stem, language, symbols, text: text ?? "", revision: version, updated: Date.now(), deleted: false, writer: "", sequence: 0 };
}

/**
 * @param {Draft} draft
 * @param {string} remark
 */
const keep = (draft, remark) => database.write({ ...draft, id: draft.writer, name: `${draft.name} (${remark})`, file: undefined });

/** @param {Draft} draft Returns whether this browser had room. */
async function keepSpare(draft) {
  spares.add(draft.writer);
  return keep(draft, "not in the file").then(Boolean, () => false);
}

/**
 * Resolves to whether the user's version should replace the one on disk.
 * @param {Reading} file
 * @returns {Promise<boolean>}
 */
function askToReplace({ name, text }) {
  return new Promise((resolve) => {
    const choose = (/** @type {boolean} */ mine) => () => {
      dialog.remove();
      document.getElementById("canvas")?.focus();
      resolve(mine);
    };
    const body = html(
      "div",
      { class: "body" },
      html("p", {}, text ? "Which version should the file hold? The other is kept under My diagrams." : "Your version can be written there again, or stay under My diagrams."),
      html("footer", {}, button(text ? "Take the file's" : "Leave it deleted", choose(false)), button("Save mine", choose(true), { class: "primary" })),
    );
    const title = html("h2", { id: "conflict-title" }, `${name} was ${text ? "changed" : "deleted"} while you were editing`);
    // The focus is on no button, so that a key meant for the diagram answers nothing.
    const sheet = html("div", { class: "sheet", tabindex: -1, autofocus: true }, html("header", {}, title), body);
    const dialog = html("dialog", { role: "alertdialog", "aria-labelledby": title.id }, sheet);
    for (const event of ["keydown", "paste", "cut", "drop"]) dialog.addEventListener(event, (event) => event.stopPropagation());
    dialog.onclose = () => dialog.isConnected && dialog.showModal();
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** @param {Draft} draft */
async function writeFile(draft) {
  let base = draft.revision;
  for (let file = known ?? (await look()); ; file = await look()) {
    if (file.error) throw new Error(`The file is faulty, so it is left alone. ${file.error}`);
    if (file.text === draft.text && (await look()) === file) return entry(file);
    if (file.foreign) return keep(draft, "copy");
    if (file.version !== base) {
      await keepSpare(draft);
      if (!(await askToReplace(file))) {
        spares.delete(draft.writer);
        // With the old revision, the next look brings the file's version in.
        return file.text ? { ...entry(file), revision: draft.revision } : keep(draft, "copy");
      }
      const theirs = { ...entry(file), writer: token(), sequence: 1 };
      if (file.text) await keep(theirs, "from disk").catch(() => download(file.name, "application/json", theirs.text));
      base = file.version;
    }
    const body = new Blob([draft.text]);
    const response = await request({ method: "PUT", headers: { "If-Match": `"${base}"` }, body, keepalive: body.size < KEEPALIVE_BYTES });
    if (response.status === STALE) continue;
    for (const spare of spares) void database.setDeleted(spare, true).catch(() => undefined);
    spares.clear();
    const { text, language, symbols } = draft;
    return entry((known = { ...file, text, language, symbols, version: await response.json() }));
  }
}

/** @param {Draft} draft */
async function write(draft) {
  try {
    const written = await inTurn(() => writeFile(draft));
    saveFailed = false;
    return written;
  } catch (error) {
    saveFailed = true;
    const kept = (await keepSpare(draft)) ? "\nYour version is kept under My diagrams." : "";
    throw new Error(messageOf(error) + kept, { cause: error });
  }
}

async function read() {
  const file = await inTurn(look);
  if (!file.text) throw new Error(file.error ?? `${file.name} has been deleted.`);
  return entry(file);
}

async function poll() {
  try {
    const file = await inTurn(look);
    reachable = true;
    if (!isFile() || file.error) return;
    if (saveFailed) save_again();
    else if (file.text && file.version !== openRevision()) follow_file();
  } catch (error) {
    if (reachable && !saveFailed) announce("The file is out of reach.", messageOf(error));
    reachable = false;
  } finally {
    setTimeout(poll, POLL);
  }
}

/**
 * Makes the file the diagram that the editor opens. Called before the editor starts.
 * @param {string} path Where the server has it.
 * @returns What starts to watch it, once the editor has.
 */
export function serveFile(path) {
  route = path;
  useFile({ id, route, read, write, listed: () => (known?.text ? [entry(known)] : []) });
  return poll;
}
