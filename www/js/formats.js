// Asks the worker to read a diagram. It is started when first needed.

import { Background } from "./background.js";

const background = new Background();

/**
 * @param {string} name
 * @param {unknown[]} values
 * @returns {Promise<{text: string, notes: string[]}>}
 */
function ask(name, ...values) {
  return background.call(name, values);
}

/**
 * @param {Uint8Array} bytes
 * @param {string | undefined} language
 * @param {string | undefined} page
 */
export function openFile(bytes, language, page) {
  return ask("open", bytes, language, page);
}
