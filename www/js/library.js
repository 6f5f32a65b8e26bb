// Which stored diagram this tab has open, and its saves.
//
// IndexedDB cannot be relied on to finish while a page closes. So what is unsaved then goes to
// a journal in localStorage, which the next start stores like any other save.

import * as database from "./database.js";

export { erase } from "./database.js";

/**
 * @typedef {object} ServedFile A diagram that is a file on disk. See served.js.
 * @property {string} id
 * @property {string} route The same on each visit, unlike the id.
 * @property {() => Promise<import("./database.js").Entry & {text: string}>} read
 * @property {typeof database.write} write
 * @property {() => import("./database.js").Entry[]} listed
 */

const JOURNAL = "diagrammar.unsaved.";
const OPEN = "diagrammar.open";
const NONE = "none";

export const token = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
const channel = new BroadcastChannel("diagrammar");

let open = { id: "", revision: 0, writer: "", sequence: 0 };
/** @type {Promise<unknown>} */
let saves = Promise.resolve();
let latest = "";
/** @type {ServedFile | undefined} */
let file;

/** @param {ServedFile} served */
export function useFile(served) {
  file = served;
}

/** Whether the open diagram is the file on disk. */
export function isFile() {
  return open.id === file?.id;
}

/** @param {import("./database.js").Draft} draft */
function write(draft) {
  return (file && (draft.id === file.id || draft.file === file.route) ? file : database).write(draft);
}

export async function list() {
  return [...(file?.listed() ?? []), ...(await database.list())];
}

/**
 * @param {string} id
 * @param {boolean} deleted
 */
export async function setDeleted(id, deleted) {
  if (id === file?.id) throw new Error("This is a file on disk, and the editor deletes none.");
  await database.setDeleted(id, deleted);
}

channel.onmessage = (/** @type {MessageEvent<string>} */ { data }) => {
  if (data === open.id) dispatchEvent(new Event("diagrammar-saved-elsewhere"));
};

/**
 * Web storage throws where it is blocked or full.
 * @template T
 * @param {() => T} use
 */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @returns {import("./database.js").Draft | undefined}
 */
function journalled(key) {
  return attempt(() => JSON.parse(localStorage.getItem(key) ?? "") ?? undefined);
}

/** Stores what the journal holds, and gives the diagram that this tab should open. */
export async function resume() {
  let id = attempt(() => sessionStorage.getItem(OPEN));
  /** @type {import("./database.js").Draft | undefined} */
  let unstored;
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(JOURNAL))) ?? [];
  for (const key of keys.sort((a, b) => (journalled(a)?.updated ?? 0) - (journalled(b)?.updated ?? 0))) {
    const draft = journalled(key);
    if (!draft) continue;
    try {
      const entry = await write(draft);
      if (journalled(key)?.sequence === draft.sequence) localStorage.removeItem(key);
      if (draft.id === id) id = entry.id;
    } catch {
      // It stays in the journal. If it is this tab's, it is also the latest version to show.
      if (!id || draft.id === id) unstored = draft;
    }
  }
  if (id === NONE) return undefined;
  const served = await file?.read().catch(() => undefined);
  if (served) return load(served.id);
  if (unstored) return { ...unstored, deleted: false, unsaved: true };
  const kept = (await list()).filter((entry) => !entry.deleted);
  const entry = kept.find((entry) => entry.id === id) ?? kept[0];
  return entry && load(entry.id);
}

/** @param {string} id */
export async function load(id) {
  const entry = await (id === file?.id ? file : database).read(id);
  if (!entry) throw new Error("It is no longer in this browser.");
  latest ||= entry.text;
  return entry;
}

/**
 * Says which diagram the saves that follow belong to. Without an id it is a new one.
 * @param {string | undefined} id
 * @param {number} revision
 */
export function attach(id, revision) {
  open = { id: id ?? token(), revision, writer: token(), sequence: 0 };
  attempt(() => sessionStorage.setItem(OPEN, open.id));
}

export function openId() {
  return open.id;
}

export function openRevision() {
  return open.revision;
}

/**
 * Resolves to the name of the copy, if another tab's save or the file's format made one necessary.
 * @param {string} name
 * @param {string} language
 * @param {number} symbols
 * @param {string} text
 */
export function save(name, language, symbols, text) {
  const [target, sequence] = [open, ++open.sequence];
  latest = text;
  const saved = saves.then(async () => {
    const entry = await write({ ...target, sequence, name, language, symbols, text, updated: Date.now() });
    const key = JOURNAL + target.writer;
    if ((journalled(key)?.sequence ?? Infinity) <= sequence) localStorage.removeItem(key);
    channel.postMessage(entry.id);
    target.revision = entry.revision;
    if (entry.id === target.id) return undefined;
    Object.assign(target, { id: entry.id, writer: token() });
    attempt(() => sessionStorage.setItem(OPEN, open.id));
    return entry.name;
  });
  saves = saved.catch(() => undefined);
  return saved;
}

/**
 * Keeps a version at once. Returns whether the page may now close: there was room, and no file
 * on disk is waiting for it.
 * @param {string} name
 * @param {string} language
 * @param {number} symbols
 * @param {string} text
 */
export function journal(name, language, symbols, text) {
  open.sequence += 1;
  const draft = JSON.stringify({ ...open, name, language, symbols, text, updated: Date.now(), file: isFile() ? file?.route : undefined });
  const keep = () => {
    localStorage.setItem(JOURNAL + open.writer, draft);
    return !isFile();
  };
  return attempt(keep) ?? false;
}

/** The last version that passed through here. */
export function lastText() {
  return latest;
}

/** For a diagram that stops the editor as it opens. */
export function skipNextResume() {
  attempt(() => sessionStorage.setItem(OPEN, NONE));
}
