// The diagrams in IndexedDB. This layout is version 1, and must stay readable.
//
// The store "diagrams" holds an Entry under its id. The store "texts" holds the diagram's file
// under the same id, so that listing reads no diagram.

import { forgetSetting } from "./platform.js";

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} name
 * @property {string} language
 * @property {number} symbols
 * @property {number} updated Milliseconds since 1970.
 * @property {boolean} deleted
 * @property {number} revision Counts the saves.
 * @property {string} writer The opening of the diagram that saved last.
 * @property {number} sequence Counts that writer's saves.
 *
 * @typedef {Omit<Entry, "deleted"> & {text: string, file?: string}} Draft
 *   A version to be stored. Its revision is the one that it was made from. In the journal, `file`
 *   is the route of the served file that it is meant for.
 */

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect() {
  const request = indexedDB.open("diagrammar", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("diagrams", { keyPath: "id" });
    request.result.createObjectStore("texts");
  };
  const database = await done(request);
  database.onclose = database.onversionchange = () => {
    database.close();
    connection = undefined;
  };
  return database;
}

/**
 * Runs work in one transaction, and resolves when that is on disk.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(diagrams: IDBObjectStore, texts: IDBObjectStore) => Promise<T>} work
 */
async function transact(mode, work) {
  /** @type {IDBTransaction | undefined} */
  let transaction;
  try {
    const open = (await (connection ??= connect())).transaction(["diagrams", "texts"], mode);
    transaction = open;
    const ended = new Promise((resolve, reject) => {
      open.oncomplete = resolve;
      open.onabort = () => reject(open.error);
    });
    return (await Promise.all([work(open.objectStore("diagrams"), open.objectStore("texts")), ended]))[0];
  } catch (error) {
    if (!transaction) connection = undefined;
    const name = error instanceof Error ? error.name : "no reason given";
    const full = name === "QuotaExceededError";
    throw new Error(full ? "This browser's storage is full." : `This browser blocks its storage (${name}).`, { cause: error });
  }
}

/** @returns {Promise<Entry[]>} The latest first. */
export async function list() {
  const entries = await transact("readonly", (diagrams) => done(diagrams.getAll()));
  return entries.sort((a, b) => b.updated - a.updated);
}

/**
 * @param {string} id
 * @returns {Promise<Entry & {text: string} | undefined>}
 */
export function read(id) {
  return transact("readonly", async (diagrams, texts) => {
    const [entry, text] = await Promise.all([done(diagrams.get(id)), done(texts.get(id))]);
    return entry && { ...entry, text };
  });
}

/**
 * Stores a draft. If another writer has saved something else since the draft's revision, the
 * draft becomes a diagram of its own, under its writer's token, and both are kept.
 * @param {Draft} draft
 * @returns {Promise<Entry>}
 */
export function write({ text, ...draft }) {
  return transact("readwrite", async (diagrams, texts) => {
    /** @type {Entry | undefined} */
    let stored = await done(diagrams.get(draft.id));
    if (stored && stored.writer !== draft.writer && stored.revision !== draft.revision) {
      if (stored.name === draft.name && (await done(texts.get(draft.id))) === text) return stored;
      draft = { ...draft, id: draft.writer, name: `${draft.name} (copy)` };
      stored = await done(diagrams.get(draft.id));
    }
    if (stored?.writer === draft.writer && stored.sequence >= draft.sequence) return stored;
    const entry = { ...stored, ...draft, deleted: false, revision: (stored?.revision ?? 0) + 1 };
    // The text goes first: if it is refused at once, the entry must not claim it.
    texts.put(text, entry.id);
    diagrams.put(entry);
    return entry;
  });
}

/**
 * @param {string} id
 * @param {boolean} deleted
 */
export function setDeleted(id, deleted) {
  return transact("readwrite", async (diagrams) => {
    const entry = await done(diagrams.get(id));
    if (entry) diagrams.put({ ...entry, deleted });
  });
}

/**
 * Removes a diagram for good, unless another tab has brought it back.
 * @param {string} id
 */
export function erase(id) {
  return transact("readwrite", async (diagrams, texts) => {
    if (!(await done(diagrams.get(id)))?.deleted) return;
    diagrams.delete(id);
    texts.delete(id);
    forgetSetting(`draft.${id}`);
  });
}
